// The exact propagators of a spin ½ at one point, with and without a signal of finite size.
#pragma once

#include "baht/core/compile/point.h"
#include "baht/core/numerics/quaternion.h"

namespace baht::spin_half {

struct Propagators {
  /// U₀, without the signal.
  Quaternion<double> bare;
  /// U₁U₀†. It is carried as such, not found by dividing, so a tiny signal loses no digits.
  Quaternion<double> signal;

  /// U₁.
  Quaternion<double> with_signal() const { return signal * bare; }
};

/// exp(−2πi turns·S).
Quaternion<double> by_turns(const Vector3<double>& turns);

/// The `turns` of an element that is no Gate, without the signal.
Vector3<double> rotation_vector(const Element& element, const Point& point);

/// What a propagator does to Bloch vectors.
Eigen::Matrix3d to_rotation(const Quaternion<double>& propagator);

Propagators propagate(const Program& program, const Point& point);

/// The coupling vector by the paper's procedure. It needs 0 < |ε|·t < 1.
Vector3<double> finite_coupling(const Program& program, const Point& point);

}  // namespace baht::spin_half
