#include "baht/core/backends/spin_half/magnus/series.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/backends/spin_half/magnus/contour.h"
#include "baht/core/backends/spin_half/magnus/permutation.h"
#include "baht/core/backends/spin_half/magnus/power_series.h"
#include "baht/core/base/error.h"

namespace baht::spin_half {
namespace {

constexpr double kMostPermutationSeconds = 5;

}  // namespace

SeriesExpander::SeriesExpander(std::shared_ptr<const CompiledExperiment> compiled,
                               std::uint64_t order, Method method)
    : compiled_(std::move(compiled)), order_(order), method_(method) {
  for (const Point& corner : compiled_->corners()) {
    const double field_hz = std::max(std::abs(corner.detuning_hz()), std::abs(corner.epsilon_hz()));
    reach_ = std::max(reach_, std::numbers::pi * field_hz * corner.duration_s());
  }
  if (method != Method::kPermutation) return;
  if (order > kMostPermutationOrder) {
    refuse("order is {}, past the permutation method's limit of {}; use the contour method", order,
           kMostPermutationOrder);
  }
  if (permutation_seconds() > kMostPermutationSeconds) {
    refuse(
        "the permutation method would take about {:.0f} s for this many frames, past its limit of "
        "{} s; use the contour method",
        permutation_seconds(), kMostPermutationSeconds);
  }
}

SeriesExpander::Unscaled SeriesExpander::expand(const Point& normalised,
                                                const std::stop_token& stop) const {
  const TogglingFrames toggling = toggle(compiled_->program(), normalised);
  const ReducedFrames reduction = reduce(toggling);
  if (method_ == Method::kUnspecified && suits_power_series(reduction, order_)) {
    // The radius is then only needed for the warning.
    return {power_series_terms(reduction, order_, stop), surely_converges(reduction, reach_, stop)
                                                             ? Radius{HUGE_VAL}
                                                             : find_radius(reduction, stop)};
  }
  const Radius radius = find_radius(reduction, stop);
  return {method_ == Method::kPermutation ? permutation_terms(toggling, order_, stop)
                                          : contour_terms(reduction, radius.value, order_, stop),
          radius};
}

Series SeriesExpander::at(const Point& point, const std::stop_token& stop) const {
  const ScaledPoint scaled = take_scale(*compiled_, point);
  const auto unscaled =
      known_.get(scaled.normalised.values, [&] { return expand(scaled.normalised, stop); });
  Series series{unscaled->terms};
  long double scale_hz = scaled.field_hz;
  for (SeriesCoefficient& term : series.terms_hz) {
    term = {term.value * scale_hz, term.error * std::abs(scale_hz)};
    scale_hz *= scaled.lambda;
  }
  if (std::abs(scaled.lambda) >= unscaled->radius.value) {
    series.divergence = {unscaled->radius.kind, scaled.duration_at(unscaled->radius.value)};
  }
  return series;
}

double SeriesExpander::permutation_seconds() const {
  const Program& program = compiled_->program();
  const double cycles =
      compiled_->grid().bounds(Parameter::kRepeats).second * static_cast<double>(program.cycles);
  return cycles * program.cycle().unfolded * (1e-7 + 1e-8 * std::pow(3, order_));
}

double SeriesExpander::seconds_per_point() const {
  return 1e-7 + 5e-8 * static_cast<double>(order_) +
         per_point(*compiled_, radius_seconds(*compiled_) +
                                   (method_ == Method::kPermutation ? permutation_seconds() : 0));
}

}  // namespace baht::spin_half
