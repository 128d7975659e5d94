// The Taylor coefficients of log W(λ), by Cauchy's formula on a circle of complex λ.
//
// A circle just inside the true radius keeps nearly all digits at any order. One inside the π bound
// does not, and nor does arithmetic on power series: for long sequences both lose every digit by
// order 21. The coefficients of λ⁰, λ⁻¹, … must vanish, so what they come to measures the error.
#pragma once

#include <stop_token>
#include <vector>

#include "baht/core/backends/spin_half/magnus/coefficient.h"

namespace baht::spin_half {

/// The terms of orders 1 to `order`, which is at most 64. They are tidied.
/// `radius` is the true one, or less.
std::vector<SeriesCoefficient> contour_terms(const ReducedFrames& reduction, double radius,
                                             std::size_t order, const std::stop_token& stop = {});

/// The largest coefficient that should vanish on a circle, relative to the logarithm there. It is
/// only rounding if every singularity is at least 5% outside the circle.
double stray_on_circle(const TogglingFrames& toggling, double radius,
                       const std::stop_token& stop = {});

}  // namespace baht::spin_half
