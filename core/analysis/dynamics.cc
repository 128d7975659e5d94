#include "baht/core/analysis/dynamics.h"

#include <algorithm>

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/series_rules.h"
#include "baht/core/base/error.h"
#include "baht/core/compile/signs.h"
#include "baht/core/run/sweep.h"

namespace baht {
namespace {

struct Dynamics {
  CompiledPointer compiled;
  std::shared_ptr<const DynamicsSolver> solver;
  std::vector<std::uint64_t> orders;

  void operator()(const PointBatch& batch, const Rows& rows) const {
    std::vector<TruncatedEvolution> truncations;
    std::vector<std::size_t> columns;
    for (std::size_t i = 0, column = 3; i < orders.size(); ++i, column += 4) {
      if (!rows.any_wanted(column, 4)) continue;
      truncations.push_back({.order = orders[i], .wants_fidelity = rows.wanted(column + 3)});
      columns.push_back(column);
    }
    for (std::size_t point = 0; point < batch.count; ++point) {
      if (rows.stop().stop_requested()) throw Stopped();
      const Rows row = rows.from(point);
      const auto [spin, divergence] = solver->evolve(batch.at(point), truncations, rows.stop());
      row.set(0, {spin[0], spin[1], spin[2]});
      if (divergence) row.note(divergence_warning(*compiled, *divergence));
      for (std::size_t i = 0; i < truncations.size(); ++i) write(truncations[i], columns[i], row);
    }
  }

  static void write(const TruncatedEvolution& truncated, std::size_t column, const Rows& row) {
    const auto [x, y, z] = truncated.spin;
    row.set(column, {x, y, z, truncated.fidelity});
    if (!truncated.imprecise) return;
    row.note(fmt::format(
        "warning: at order {} the phase is so large that results have only 3 to 7 good digits",
        truncated.order));
  }
};

}  // namespace

Job dynamics(const Experiment& experiment, const DynamicsOptions& options, const Limits& limits) {
  if (has_unasked_signs(experiment) && !gives(experiment, Parameter::kEpsilon))
    return dynamics(without_signs(experiment), options, limits);
  return dynamics(std::make_shared<const CompiledExperiment>(experiment, limits), experiment.signal,
                  options, limits);
}

Job dynamics(const std::shared_ptr<const CompiledExperiment>& compiled, const Signal& signal,
             const DynamicsOptions& options, const Limits& limits) {
  const std::vector<std::uint64_t>& orders = options.order;
  if (orders.empty()) refuse("order is empty, but it needs at least one order");
  const auto [least, most] = std::ranges::minmax(orders);
  const Backend& backend = choose_backend(*compiled, Task::kDynamics);
  check_series(*compiled, backend, signal, least == 0 ? 0 : most, limits);
  const std::shared_ptr solver = backend.dynamics(compiled, most, options.state);
  Analysis analysis{.columns = {{"sx"}, {"sy"}, {"sz"}},
                    .workload = solver->workload(orders.size()),
                    .compute = Dynamics{compiled, solver, orders}};
  for (const std::uint64_t order : orders) {
    if (std::ranges::count(orders, order) > 1)
      refuse("order {} is given twice; give each once", order);
    for (const char* name : {"sx", "sy", "sz", "fidelity"})
      analysis.columns.push_back({fmt::format("{}_aht{}", name, order)});
  }
  return sweep(compiled, with_closure_note(compiled, std::move(analysis)));
}

}  // namespace baht
