// The coupling vector of a spin ½ for an oscillating signal, with the sequence's rotation:
//
//   c(f) = (1/t) ∫ s(u) e^{2πifu} R(t,u) ẑ du.
//
// Over one stretch of time the integral is a sum of three sinc functions, so it stays finite at
// f = 0 and on resonance. Points lie in the vector lanes.
#pragma once

#include <span>
#include <stop_token>
#include <variant>

#include "baht/core/model/point.h"
#include "baht/core/su2/quaternion.h"
#include "baht/core/su2/tape.h"

namespace baht::su2 {

/// A program's elements, with what is the same at every point worked out.
using Stage = std::variant<Tape::Matrix, Wait, Tilt>;
std::vector<Stage> make_stages(const Program& program);

struct Response {
  Triple<double> real, imaginary;
  Eigen::Matrix3d rotation;
};

struct ResponseQuery {
  const Program& program;
  std::span<const Stage> stages;
  /// Without it, a Response's rotation is left unset. It is needed if anything repeats.
  bool with_rotation = false;
  /// Whether to take the detuning as 0.
  bool first_order = false;
  std::stop_token stop;
};

/// Writes one Response for each point.
void respond(const ResponseQuery& query, const PointBatch& points, Response* out);

}  // namespace baht::su2
