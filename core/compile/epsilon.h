// The range of signal strengths ε in which a coupling is taken at ε itself, not in the limit.
//
// `size` is twice the largest eigenvalue of V/ε in size, which is 1 for Sz of one spin ½.
#pragma once

#include <cmath>

#include "baht/core/compile/compiled_experiment.h"

namespace baht {

/// Refuses an ε at which the logarithm of the propagator may wrap, anywhere on the grid.
void check_epsilon(const CompiledExperiment& compiled, double size);

/// Whether the point's signal differs from the limit of a vanishing one by less than the last
/// digit.
inline bool epsilon_vanishes(const Point& point, double size) {
  return std::abs(point.epsilon_hz()) * size * point.duration_s() < 1e-17;
}

}  // namespace baht
