// What a backend is asked of the whole sequence's propagator U itself.
#pragma once

#include <Eigen/Core>
#include <stop_token>

#include "baht/core/base/workload.h"
#include "baht/core/compile/point.h"

namespace baht {

class PropagatorSolver {
 public:
  virtual ~PropagatorSolver() = default;

  /// R_jk = Tr(S_j U S_k U†) / Tr Sz², under H₀ + V with the point's ε.
  virtual Eigen::Matrix3d rotation(const Point& point, const std::stop_token& stop) const = 0;
  /// How far the pulses alone are from a multiple of the identity: the angle in radians of the
  /// rotation of a spin ½ that is as far from it, in the mean square over states.
  virtual double misclosure(const Point& point, const std::stop_token& stop) const = 0;
  /// The spread of the energies that the sequence can connect, which no tone of an expectation
  /// value exceeds.
  virtual double fastest_tone_hz(const Point& point, const std::stop_token& stop) const = 0;
  /// Of any one of these.
  virtual Workload workload() const = 0;
};

}  // namespace baht
