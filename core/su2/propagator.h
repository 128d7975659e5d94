// The exact propagators of a spin ½ at one point, with and without a signal of finite size.
#pragma once

#include "baht/core/model/point.h"
#include "baht/core/su2/quaternion.h"

namespace baht::su2 {

struct Propagators {
  /// U₀, without the signal.
  Quaternion<double> bare;
  /// U₁U₀†. It is carried as such, not found by dividing, so a tiny signal loses no digits.
  Quaternion<double> signal;

  /// U₁.
  Quaternion<double> with_signal() const { return signal * bare; }
};

/// exp(−2πi turns·S).
Quaternion<double> by_turns(const Triple<double>& turns);

Propagators propagate(const Program& program, const Point& point);

/// The coupling vector by the paper's procedure. It needs 0 < |ε|·t < 1.
Triple<double> finite_coupling(const Program& program, const Point& point);

}  // namespace baht::su2
