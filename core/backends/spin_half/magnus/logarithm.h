// The logarithm of W(λ) = exp(−i L·σ), on the branch that is 0 at λ = 0.
//
// With W = (cos θ, v), L = θ·v / sin θ. The branches differ in θ by whole turns.
#pragma once

#include <span>
#include <vector>

#include "baht/core/backends/spin_half/magnus/continuation.h"

namespace baht::spin_half {

using Logarithm = Vector3<Complex>;

/// sin²θ, from whichever of v·v and 1 − cos²θ loses fewer digits.
Complex sine_squared(const Sample& sample);

/// The logarithms of close samples along a curve, each on the branch of the one before. The first
/// is on the branch nearest to `start`.
std::vector<Logarithm> follow(std::span<const Sample> samples, const Logarithm& start);

/// The logarithm at `lambda`, followed along the straight line from 0. It must be more than a
/// thousandth of the way short of a singularity.
Logarithm follow_ray(const Continuation& propagator, Complex lambda, std::size_t steps);

}  // namespace baht::spin_half
