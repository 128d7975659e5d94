#include "baht/core/analysis/series.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/analysis/series_rules.h"
#include "baht/core/model/error.h"
#include "baht/core/su2/contour.h"
#include "baht/core/su2/permutation.h"
#include "baht/core/su2/power_series.h"

namespace baht {
namespace {

constexpr double kMostPermutationSeconds = 5;

}  // namespace

SeriesSource::SeriesSource(std::shared_ptr<const Setup> setup, std::uint64_t order, Method method)
    : setup_(std::move(setup)), order_(order), method_(method) {
  for (const Point& corner : setup_->corners()) {
    const double field_hz = std::max(std::abs(corner.detuning_hz()), std::abs(corner.epsilon_hz()));
    reach_ = std::max(reach_, std::numbers::pi * field_hz * corner.duration_s());
  }
  if (method != Method::kPermutation) return;
  if (order > su2::kMostPermutationOrder) {
    refuse("order is {}, past the permutation method's limit of {}; use the contour method", order,
           su2::kMostPermutationOrder);
  }
  if (permutation_seconds() > kMostPermutationSeconds) {
    refuse(
        "the permutation method would take about {:.0f} s for this many frames, past its limit of "
        "{} s; use the contour method",
        permutation_seconds(), kMostPermutationSeconds);
  }
}

SeriesSource::Unscaled SeriesSource::expand(const Point& shape, const std::stop_token& stop) const {
  const su2::Path path = su2::toggle(setup_->program(), shape);
  const su2::Reduction reduction = su2::reduce(path);
  if (method_ == Method::kUnspecified && su2::suits_power_series(reduction, order_)) {
    // The radius is then only needed for the warning.
    return {su2::power_series_terms(reduction, order_, stop),
            su2::surely_converges(reduction, reach_, stop) ? su2::Radius{HUGE_VAL}
                                                           : su2::find_radius(reduction, stop)};
  }
  const su2::Radius radius = su2::find_radius(reduction, stop);
  return {method_ == Method::kPermutation
              ? su2::permutation_terms(path, order_, stop)
              : su2::contour_terms(reduction, radius.value, order_, stop),
          radius};
}

Series SeriesSource::at(const Point& point, const std::stop_token& stop) const {
  const Scaled scaled = take_scale(*setup_, point);
  const auto unscaled = known_.get(scaled.shape.values, [&] { return expand(scaled.shape, stop); });
  Series series{unscaled->terms};
  long double scale_hz = scaled.field_hz;
  for (su2::Term& term : series.terms_hz) {
    term = {term.value * scale_hz, term.error * std::abs(scale_hz)};
    scale_hz *= scaled.lambda;
  }
  if (std::abs(scaled.lambda) >= unscaled->radius.value) {
    series.warning = divergence_warning(*setup_, unscaled->radius.kind,
                                        scaled.duration_at(unscaled->radius.value));
  }
  return series;
}

double SeriesSource::permutation_seconds() const {
  const Program& program = setup_->program();
  const double cycles =
      setup_->grid().bounds(Parameter::kRepeats).second * static_cast<double>(program.cycles);
  return cycles * program.cycle().unfolded * (1e-7 + 1e-8 * std::pow(3, order_));
}

double SeriesSource::seconds_per_point() const {
  return 1e-7 + 5e-8 * static_cast<double>(order_) +
         per_point(*setup_, radius_seconds(*setup_) +
                                (method_ == Method::kPermutation ? permutation_seconds() : 0));
}

}  // namespace baht
