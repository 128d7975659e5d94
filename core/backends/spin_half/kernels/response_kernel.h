// The coupling vector of a spin ½ for an oscillating signal, with the sequence's rotation:
//
//   c(f) = (1/t) ∫ s(u) e^{2πifu} R(t,u) ẑ du.
//
// Over one stretch of time the integral is a sum of three sinc functions, so it stays finite at
// f = 0 and on resonance. Points lie in the vector lanes.
#pragma once

#include <stop_token>

#include "baht/core/backends/spin_half/kernels/response_program.h"
#include "baht/core/compile/point.h"
#include "baht/core/numerics/quaternion.h"

namespace baht::spin_half {

struct ResponseVector {
  Vector3<double> real, imaginary;
  Eigen::Matrix3d rotation;
};

struct ResponseQuery {
  const ResponseProgram& layout;
  /// Without it, a ResponseVector's rotation is left unset. It is needed if anything repeats.
  bool with_rotation = false;
  /// Whether to take the detuning as 0.
  bool first_order = false;
  std::stop_token stop;
};

/// Writes one ResponseVector for each point.
void respond(const ResponseQuery& query, const PointBatch& points, ResponseVector* out);

/// The points that it computes at once on this machine.
std::size_t response_lanes();

}  // namespace baht::spin_half
