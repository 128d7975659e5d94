#include "baht/core/analysis/convergence.h"

#include <algorithm>
#include <cmath>

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/convergence_dense.h"
#include "baht/core/analysis/coupler.h"
#include "baht/core/analysis/shape.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/analysis/verdict.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

using enum Parameter;

enum Output : std::size_t { kNorm, kSymmetry = 3, kRadius, kRadiusKind, kConverges, kVerdict = 10 };

// What holds at every scale of H₀.
struct Structure {
  long double weight = 0;
  su2::Symmetries symmetries;
  su2::Radius radius;
  bool aht_exact = false;
};

bool signal_follows_field(const Program& program) {
  return std::all_of(program.elements.begin(), program.elements.end(), [](const Element& element) {
    const auto* tilt = std::get_if<Evolution>(&element);
    if (tilt == nullptr || tilt->signal == Components{}) return true;
    return tilt->field != Components{} &&
           su2::parallel({su2::widened(tilt->field)}, {su2::widened(tilt->signal)});
  });
}

// alpha² is a sum of sines of the detuning, so if it is not constant, that shows at almost any
// value. The trials run from a fraction of a turn in all to several turns in the shortest frame.
bool alpha_is_constant(const Coupler& coupler, const Point& shape, const su2::Path& path) {
  constexpr std::size_t kTrials = 96;
  long double shortest = path.weight();
  for (const su2::Leg& leg : path.unit) {
    if (!leg.field.isZero(0)) shortest = std::min(shortest, leg.field.norm());
  }
  if (shortest == 0) return true;
  const auto least = static_cast<double>(0.07 / path.weight()) / shape.duration_s();
  const auto ratio = static_cast<double>(41 * path.weight() / shortest);
  PointBatch trials;
  trials.count = kTrials;
  for (const ParameterInfo& entry : kParameters)
    std::fill_n(trials[entry.parameter], kTrials, shape[entry.parameter]);
  for (std::size_t i = 0; i < kTrials; ++i) {
    trials[kDetuning][i] = i == 0 ? 0 : least * std::pow(ratio, static_cast<double>(i) / kTrials);
  }
  su2::CouplingBatch a;
  coupler.exact(trials, a, {});
  return std::all_of(a.alpha.begin(), a.alpha.begin() + kTrials,
                     [&](double alpha) { return std::abs(alpha - a.alpha[0]) < 1e-13; });
}

class SpinHalfFindings {
 public:
  explicit SpinHalfFindings(const std::shared_ptr<const Setup>& setup)
      : setup_(setup), coupler_(setup) {}

  Findings at(const Point& point, const std::stop_token& stop) const {
    const Scaled scaled = take_scale(*setup_, point);
    const auto structure =
        known_.get(scaled.shape.values, [&] { return examine(scaled.shape, stop); });
    return {.duration_s = point.duration_s(),
            .norm_integral = static_cast<double>(std::abs(scaled.lambda) * structure->weight),
            .symmetries = structure->symmetries,
            .radius_s = scaled.duration_at(structure->radius.value),
            .radius_kind = scaled.field_hz == 0 ? su2::Radius::kExact : structure->radius.kind,
            .aht_exact = structure->aht_exact};
  }

  const Coupler& coupler() const { return coupler_; }
  double seconds_per_point() const { return 1e-6 + per_point(*setup_, radius_seconds(*setup_)); }
  static double held_bytes() { return 0; }
  double working_bytes() const { return radius_bytes(*setup_); }

 private:
  Structure examine(const Point& shape, const std::stop_token& stop) const {
    const su2::Path path = su2::toggle(setup_->program(), shape);
    const su2::Reduction reduction = su2::reduce(path);
    const su2::Symmetries found = su2::find_symmetries(path, reduction);
    const bool by_symmetry =
        (found.commuting || found.rapid_echo) && signal_follows_field(setup_->program());
    return {path.weight(), found, su2::confirm(reduction, su2::find_radius(reduction, stop), stop),
            by_symmetry || alpha_is_constant(coupler_, shape, path)};
  }

  std::shared_ptr<const Setup> setup_;
  Coupler coupler_;
  ByShape<Structure> known_;
};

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

template <class Source>
Analysis analyse(const std::shared_ptr<Source>& source, bool timed_pulses, bool with_verdict) {
  return {.seconds_per_point = source->seconds_per_point() + source->coupler().seconds_per_point(),
          .held_bytes = source->held_bytes(),
          .working_bytes = source->working_bytes(),
          .compute = [=](const PointBatch& batch, const Rows& rows) {
            su2::CouplingBatch a;
            source->coupler().exact(batch, a, rows.stop());
            std::array<double, PointBatch::kCapacity> first_order;
            source->coupler().first_order(batch, first_order.data(), rows.stop());
            for (std::size_t i = 0; i < batch.count; ++i) {
              if (rows.stop().stop_requested()) throw Stopped();
              Findings findings = source->at(batch.at(i), rows.stop());
              findings.alpha = a.alpha[i];
              findings.alpha_aht = first_order[i];
              findings.timed_pulses = timed_pulses;
              write(findings, with_verdict, rows.from(i));
            }
          }};
}

}  // namespace

Job convergence(const Experiment& experiment, const ConvergenceOptions& options,
                const Limits& limits) {
  using enum ColumnKind;
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  refuse_if_given(setup->grid(), kEpsilon, "convergence");
  setup->require_unfoldable(limits);
  const bool timed_pulses = has_timed_pulses(setup->program());
  Analysis analysis =
      is_bare_spin_half(setup->system())
          ? analyse(std::make_shared<const SpinHalfFindings>(setup), timed_pulses, options.verdict)
          : analyse(std::make_shared<const DenseFindings>(experiment, limits, setup), timed_pulses,
                    options.verdict);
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
  return sweep(setup, with_closure_note(setup, std::move(analysis)));
}

}  // namespace baht
