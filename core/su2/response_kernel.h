// The coupling vector of a spin ½ for an oscillating signal, with the sequence's rotation:
//
//   c(f) = (1/t) ∫ s(u) e^{2πifu} R(t,u) ẑ du.
//
// Over one stretch of time the integral is a sum of three sinc functions, so it stays finite at
// f = 0 and on resonance. Points lie in the vector lanes.
#pragma once

#include <stop_token>

#include "baht/core/model/point.h"
#include "baht/core/su2/quaternion.h"
#include "baht/core/su2/response_tape.h"

namespace baht::su2 {

struct Response {
  Triple<double> real, imaginary;
  Eigen::Matrix3d rotation;
};

struct ResponseQuery {
  const ResponseTape& tape;
  /// Without it, a Response's rotation is left unset. It is needed if anything repeats.
  bool with_rotation = false;
  /// Whether to take the detuning as 0.
  bool first_order = false;
  std::stop_token stop;
};

/// Writes one Response for each point.
void respond(const ResponseQuery& query, const PointBatch& points, Response* out);

/// The points that it computes at once on this machine.
std::size_t response_lanes();

}  // namespace baht::su2
