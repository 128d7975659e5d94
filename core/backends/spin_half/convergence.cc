// The radius and the symmetries of a spin ½'s Magnus series, found once for all scales of H₀.
#include <algorithm>
#include <cmath>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/backends/spin_half/magnus/radius.h"
#include "baht/core/backends/spin_half/magnus/symmetry.h"
#include "baht/core/compile/scaling.h"

namespace baht::spin_half {
namespace {

using enum Parameter;

// What holds at every scale of H₀.
struct ScaleFreeFacts {
  long double weight = 0;
  Symmetries symmetries;
  Radius radius;
  bool aht_exact = false;
};

bool signal_follows_field(const Program& program) {
  return std::all_of(program.elements.begin(), program.elements.end(), [](const Element& element) {
    const auto* tilt = std::get_if<Evolution>(&element);
    if (tilt == nullptr || tilt->signal == Components{}) return true;
    return tilt->field != Components{} && parallel({widened(tilt->field)}, {widened(tilt->signal)});
  });
}

// alpha² is a sum of sines of the detuning, so if it is not constant, that shows at almost any
// value. The trials run from a fraction of a turn in all to several turns in the shortest frame.
bool alpha_is_constant(const CouplingSolver& coupling, const Point& normalised,
                       const TogglingFrames& frames) {
  constexpr std::size_t kTrials = 96;
  long double shortest = frames.weight();
  for (const ToggledFrame& frame : frames.unit) {
    if (!frame.field.isZero(0)) shortest = std::min(shortest, frame.field.norm());
  }
  if (shortest == 0) return true;
  const auto least = static_cast<double>(0.07 / frames.weight()) / normalised.duration_s();
  const auto ratio = static_cast<double>(41 * frames.weight() / shortest);
  PointBatch trials;
  trials.count = kTrials;
  for (const ParameterInfo& entry : kParameters)
    std::fill_n(trials[entry.parameter], kTrials, normalised[entry.parameter]);
  for (std::size_t i = 0; i < kTrials; ++i) {
    trials[kDetuning][i] = i == 0 ? 0 : least * std::pow(ratio, static_cast<double>(i) / kTrials);
  }
  std::array<double, kTrials> alphas;
  coupling.exact(trials, {.alpha = alphas.data()}, {});
  return std::ranges::all_of(alphas,
                             [&](double alpha) { return std::abs(alpha - alphas[0]) < 1e-13; });
}

class SpinHalfConvergence final : public ConvergenceSolver {
 public:
  SpinHalfConvergence(CompiledPointer compiled, std::unique_ptr<const CouplingSolver> coupling)
      : compiled_(std::move(compiled)), coupling_(std::move(coupling)) {}

  Convergence at(const Point& point, const std::stop_token& stop) const override {
    const ScaledPoint scaled = take_scale(*compiled_, point);
    const auto facts =
        known_.get(scaled.normalised.values, [&] { return examine(scaled.normalised, stop); });
    return {.norm_integral = static_cast<double>(std::abs(scaled.lambda) * facts->weight),
            .symmetries = facts->symmetries,
            .radius_s = scaled.duration_at(facts->radius.value),
            .radius_kind = scaled.field_hz == 0 ? Radius::kExact : facts->radius.kind,
            .aht_exact = facts->aht_exact};
  }

  const CouplingSolver& coupling() const override { return *coupling_; }

  Workload workload() const override {
    return {.seconds_per_point = 1e-6 + per_point(*compiled_, radius_seconds(*compiled_)) +
                                 coupling_->workload().seconds_per_point,
            .working_bytes = radius_bytes(*compiled_)};
  }

 private:
  ScaleFreeFacts examine(const Point& normalised, const std::stop_token& stop) const {
    const TogglingFrames frames = toggle(compiled_->program(), normalised);
    const ReducedFrames reduction = reduce(frames);
    const Symmetries found = find_symmetries(frames, reduction);
    const bool by_symmetry =
        (found.commuting || found.rapid_echo) && signal_follows_field(compiled_->program());
    return {frames.weight(), found, confirm(reduction, find_radius(reduction, stop), stop),
            by_symmetry || alpha_is_constant(*coupling_, normalised, frames)};
  }

  CompiledPointer compiled_;
  std::unique_ptr<const CouplingSolver> coupling_;
  MemoByScaledPoint<ScaleFreeFacts> known_;
};

}  // namespace

std::unique_ptr<const ConvergenceSolver> SpinHalfBackend::convergence(CompiledPointer compiled,
                                                                      const Experiment&,
                                                                      const Limits&) const {
  return std::make_unique<SpinHalfConvergence>(compiled, coupling(compiled));
}

}  // namespace baht::spin_half
