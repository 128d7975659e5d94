// The true radius of the Magnus series: the distance to the nearest singularity of log W(λ).
//
// With cos θ = Tr W / 2 and θ followed out from 0, a point is singular where θ = kπ, k ≠ 0, and W
// is not ±1. Circles of growing size are searched for roots of sin²θ, and each root is then tested.
//
// Casas (2007) traces the radius to the points where eigenvalues of the propagator meet.
#pragma once

#include <stop_token>

#include "baht/core/backends/convergence.h"
#include "baht/core/backends/spin_half/magnus/reduction.h"

namespace baht::spin_half {

Radius find_radius(const ReducedFrames& reduction, const std::stop_token& stop = {});

/// A quick test that the true radius is above `size`. If it fails, nothing follows.
bool surely_converges(const ReducedFrames& reduction, double size,
                      const std::stop_token& stop = {});

/// Checks by a second method that no singularity was missed: the logarithm must come back to itself
/// round a circle just inside the radius. If it does not, the result is a smaller lower bound.
Radius confirm(const ReducedFrames& reduction, Radius radius, const std::stop_token& stop = {});

}  // namespace baht::spin_half
