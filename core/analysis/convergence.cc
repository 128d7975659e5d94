#include "baht/core/analysis/convergence.h"

#include <array>

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/verdict.h"
#include "baht/core/backends/backend.h"
#include "baht/core/base/error.h"
#include "baht/core/run/sweep.h"

namespace baht {
namespace {

using enum Parameter;

enum Output : std::size_t { kNorm, kSymmetry = 3, kRadius, kRadiusKind, kConverges, kVerdict = 10 };

void write(const Findings& f, bool with_verdict, const Rows& row) {
  const auto flag = [](bool value) { return value ? 1.0 : 0.0; };
  constexpr std::array kKinds = {"exact", "at-least", "estimate"};
  row.set(kNorm, {f.norm_integral, flag(f.within_paper_bound()), flag(f.within_pi_bound())});
  row.set_text(kSymmetry, to_text(f.symmetries));
  row.set(kRadius, {f.radius_s});
  row.set_text(kRadiusKind, kKinds[f.radius_kind]);
  row.set(kConverges, {flag(f.converges()), flag(f.aht_exact), f.alpha, f.alpha_aht});
  if (with_verdict && row.wanted(kVerdict)) row.set_text(kVerdict, verdict(f));
}

}  // namespace

Job convergence(const Experiment& experiment, const ConvergenceOptions& options,
                const Limits& limits) {
  using enum ColumnKind;
  const auto compiled = std::make_shared<const CompiledExperiment>(experiment, limits);
  refuse_if_given(compiled->grid(), kEpsilon, "convergence");
  compiled->require_unfoldable(limits);
  const std::shared_ptr solver =
      choose_backend(*compiled, Task::kConvergence).convergence(compiled, experiment, limits);
  const auto compute = [solver, timed_pulses = has_timed_pulses(compiled->program()),
                        with_verdict = options.verdict](const PointBatch& batch, const Rows& rows) {
    std::array<double, PointBatch::kCapacity> exact, first_order;
    solver->coupling().exact(batch, {.alpha = exact.data()}, rows.stop());
    solver->coupling().first_order(batch, first_order.data(), rows.stop());
    for (std::size_t i = 0; i < batch.count; ++i) {
      if (rows.stop().stop_requested()) throw Stopped();
      const Point point = batch.at(i);
      write({solver->at(point, rows.stop()), point.duration_s(), exact[i], first_order[i],
             timed_pulses},
            with_verdict, rows.from(i));
    }
  };
  Analysis analysis{.workload = solver->workload(), .compute = compute};
  analysis.columns = {{"norm_integral"},
                      {"within_paper_bound", "", kFlag},
                      {"within_pi_bound", "", kFlag},
                      {"symmetry", "", kText},
                      {"radius_s", "s"},
                      {"radius_kind", "", kText},
                      {"converges", "", kFlag},
                      {"aht_exact", "", kFlag},
                      {"alpha"},
                      {"alpha_aht"}};
  if (options.verdict) analysis.columns.push_back({"verdict", "", kText});
  return sweep(compiled, with_closure_note(compiled, std::move(analysis)));
}

}  // namespace baht
