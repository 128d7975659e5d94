// A sequence in the toggling frame, where the pulses are gone and only the turned field is left:
//
//   W(λ) = U(0)† U(λ) = … exp(−iλ f₂·σ) exp(−iλ f₁·σ),   fᵢ = π·τᵢ·(the field Hᵢ in Hz).
#pragma once

#include <cstdint>
#include <vector>

#include "baht/core/model/point.h"
#include "baht/core/su2/quaternion.h"
#include "baht/core/su2/rotation.h"

namespace baht::su2 {

/// The factor exp(+i drive·σ)·exp(−i(drive + λ·field)·σ). Only a pulse of finite width has a drive.
struct Leg {
  Triple<long double> field;
  Triple<long double> drive = Triple<long double>::Zero();

  bool driven() const { return !drive.isZero(0); }
  /// The first factor, for a driven leg.
  Quaternion<long double> undo_drive() const;
  Leg turned(const Rotation& turn) const { return {turn * field, turn * drive}; }
};
using Legs = std::vector<Leg>;

/// Σ|f|: the norm integral at λ = 1.
long double weight(const Legs& legs);

/// `unit`, `repeats` times over, then `tail`. Each pass sees the next one turned by `turn`.
struct Path {
  Legs unit;
  Rotation turn = Rotation::Identity();
  std::uint64_t repeats = 1;
  Legs tail;

  long double weight() const { return su2::weight(unit) * repeats + su2::weight(tail); }
};

/// The path of H₀ + V at a point, with fᵢ = Hᵢ·τᵢ/t: the factor πt is left to λ. If a few cycles
/// bring the control back to where it started, they are the unit, and `turn` is exactly 1.
Path toggle(const Program& program, const Point& point);

}  // namespace baht::su2
