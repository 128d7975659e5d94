// The true radius of the Magnus series: the distance to the nearest singularity of log W(λ).
//
// With cos θ = Tr W / 2 and θ followed out from 0, a point is singular where θ = kπ, k ≠ 0, and W
// is not ±1. Circles of growing size are searched for roots of sin²θ, and each root is then tested.
#pragma once

#include <stop_token>

#include "baht/core/su2/reduction.h"

namespace baht::su2 {

struct Radius {
  /// Rounding grows with |Im λ|. It can blur a singularity to an estimate, or hide all of them.
  enum Kind { kExact, kAtLeast, kEstimate };

  /// |λ*|, which may be infinite.
  double value = 0;
  Kind kind = kExact;
};

Radius find_radius(const Reduction& reduction, const std::stop_token& stop = {});

/// A quick test that the true radius is above `size`. If it fails, nothing follows.
bool surely_converges(const Reduction& reduction, double size, const std::stop_token& stop = {});

/// Checks by a second method that no singularity was missed: the logarithm must come back to itself
/// round a circle just inside the radius. If it does not, the result is a smaller lower bound.
Radius confirm(const Reduction& reduction, Radius radius, const std::stop_token& stop = {});

}  // namespace baht::su2
