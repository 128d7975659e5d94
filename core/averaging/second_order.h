// Judges whether the coherence to second order in the noise can be trusted at one point.
//
// That formula is exact while the noise turns the spin about one axis, by an angle that is linear
// in it. Three things break this, and each gives a rough size for what is left out:
//
//   - errors about different axes do not commute: the products of K's eigenvalues;
//   - slow noise shifts the detuning, and with it the filter function: the angle by which the exact
//     rotation at a steady offset of one standard deviation misses the linear one;
//   - with several spins or levels, part of the error lies along no Sx, Sy or Sz.
#pragma once

#include <Eigen/Core>

#include "baht/core/averaging/noise_spectrum.h"
#include "baht/core/backends/linear_response.h"
#include "baht/core/backends/propagator.h"

namespace baht {

struct RotationError {
  /// K.
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
  /// The variance of the part along no Sx, Sy or Sz.
  double outside = 0;
};

/// Whether what is left out may pass 0.01, or a quarter of the coherence that is lost.
bool second_order_misleads(const Program& program, const LinearResponseSolver& solver,
                           const PropagatorSolver& propagator, const NoiseSpectrum& spectrum,
                           const Point& point, const RotationError& error,
                           const std::stop_token& stop);

}  // namespace baht
