// What the pulses alone do to one spin, of any size: the rotation U(0), with H₀ = 0.
#pragma once

#include <vector>

#include "baht/core/compile/control_rotation.h"

namespace baht {

/// In radians. Pulses that turn a spin by no more than this are said to close.
inline constexpr double kClosedAngle = 1e-6;

struct NetRotation {
  /// From 0 to π.
  double angle = 0;
  Vector axis = Vector::UnitZ();

  bool closes() const { return angle <= kClosedAngle; }
};

/// Of `cycles` cycles. `channels` says which drive the spin, numbered as in Rotation; empty means
/// all. A Gate must be that of one spin ½.
NetRotation net_rotation(const Program& program, const Point& point, std::uint64_t cycles,
                         const std::vector<bool>& channels = {});

}  // namespace baht
