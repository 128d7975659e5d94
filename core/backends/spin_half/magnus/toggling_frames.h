// A sequence in the toggling frame, where the pulses are gone and only the turned field is left:
//
//   W(λ) = U(0)† U(λ) = … exp(−iλ f₂·σ) exp(−iλ f₁·σ),   fᵢ = π·τᵢ·(the field Hᵢ in Hz).
#pragma once

#include <cstdint>
#include <vector>

#include "baht/core/compile/control_rotation.h"
#include "baht/core/compile/point.h"
#include "baht/core/numerics/quaternion.h"

namespace baht::spin_half {

/// The factor exp(+i drive·σ)·exp(−i(drive + λ·field)·σ). Only a pulse of finite width has a drive.
struct ToggledFrame {
  Vector3<long double> field;
  Vector3<long double> drive = Vector3<long double>::Zero();

  bool driven() const { return !drive.isZero(0); }
  /// The first factor, for a driven frame.
  Quaternion<long double> undo_drive() const;
  ToggledFrame turned(const RotationMatrix& turn) const { return {turn * field, turn * drive}; }
};
using FrameList = std::vector<ToggledFrame>;

/// Σ|f|: the norm integral at λ = 1.
long double weight(const FrameList& frames);

/// The frames of `unit` run `repeats` times, and then those of `tail`. The pulses of one pass
/// rotate by `turn`, so each pass has the frames of the one before, rotated by that.
struct TogglingFrames {
  FrameList unit;
  RotationMatrix turn = RotationMatrix::Identity();
  std::uint64_t repeats = 1;
  FrameList tail;

  long double weight() const { return spin_half::weight(unit) * repeats + spin_half::weight(tail); }
};

/// The toggling frames of H₀ + V at a point, with fᵢ = Hᵢ·τᵢ/t: the factor πt is left to λ. If a
/// few cycles bring the control back to where it started, they are the unit, and `turn` is
/// exactly 1.
TogglingFrames toggle(const Program& program, const Point& point);

}  // namespace baht::spin_half
