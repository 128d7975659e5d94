// Rotations of a spin ½, as 3×3 matrices that act on Bloch vectors: U (a·σ) U† = (R a)·σ.
#pragma once

#include <Eigen/Core>
#include <utility>

#include "baht/core/compile/point.h"
#include "baht/core/numerics/quaternion.h"

namespace baht {

/// Control rotations keep extra digits, so that a long product still rounds to the nearest double.
using RotationMatrix = Eigen::Matrix<long double, 3, 3>;
using Vector = Eigen::Vector3d;

inline Eigen::Matrix<long double, 3, 1> widened(const Components& components) {
  return Vector(components.data()).cast<long double>();
}

/// The cosine and sine of an angle in degrees, exact at multiples of 90°.
std::pair<long double, long double> cos_sin_deg(long double angle_deg);

RotationMatrix about_z(long double angle_deg);
RotationMatrix about_xy(long double angle_deg, long double phase_deg);

/// The half angle of a turn, as a vector in radians: the turn is exp(−i·half_angle·σ).
Vector3<long double> half_angle(const Rotation& turn);

/// What an element does with H₀ = 0. Only an Evolution depends on the point.
RotationMatrix control_rotation(const Program& program, const Element& element, const Point& point);

/// What a Rotation or a Gate does, up to a sign.
Quaternion<long double> spinor(const Program& program, const Element& element);

/// `rotation`, `exponent` times over, kept orthogonal.
RotationMatrix power(RotationMatrix rotation, std::uint64_t exponent);

/// Whether a rotation does nothing, up to the rounding of angles that were given as doubles.
bool is_identity(const RotationMatrix& rotation);

/// An angle in radians below which a product of this many operations is the identity plus
/// rounding. A repeated echo must be treated as exactly closed, or its rounding would be repeated.
double rounding_angle(std::size_t operations);

}  // namespace baht
