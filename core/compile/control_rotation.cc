#include "baht/core/compile/control_rotation.h"

#include <cmath>
#include <limits>
#include <numbers>

namespace baht {

std::pair<long double, long double> cos_sin_deg(long double angle_deg) {
  const long double reduced = std::abs(angle_deg) <= 360 ? angle_deg : std::fmod(angle_deg, 360.0L);
  const long quarters = std::lrint(static_cast<double>(reduced) / 90);
  const long double rest = (reduced - 90.0L * quarters) * (std::numbers::pi_v<long double> / 180);
  const long double sine = rest == 0 ? 0 : std::sin(rest);
  const long double cosine = std::sqrt(1 - sine * sine);
  switch ((quarters + 4) % 4) {
    case 0:
      return {cosine, sine};
    case 1:
      return {-sine, cosine};
    case 2:
      return {-cosine, -sine};
    default:
      return {sine, -cosine};
  }
}

RotationMatrix about_z(long double angle_deg) {
  const auto [cosine, sine] = cos_sin_deg(angle_deg);
  return RotationMatrix{{cosine, -sine, 0}, {sine, cosine, 0}, {0, 0, 1}};
}

RotationMatrix about_xy(long double angle_deg, long double phase_deg) {
  const auto [cosine, sine] = cos_sin_deg(angle_deg);
  const auto [x, y] = cos_sin_deg(phase_deg);
  const long double rest = 1 - cosine;
  return RotationMatrix{{cosine + x * x * rest, x * y * rest, y * sine},
                        {x * y * rest, cosine + y * y * rest, -x * sine},
                        {-y * sine, x * sine, cosine}};
}

Vector3<long double> half_angle(const Rotation& turn) {
  const auto [x, y] = cos_sin_deg(turn.phase_deg);
  return Vector3<long double>(x * turn.angle_deg, y * turn.angle_deg, turn.z_deg) *
         (std::numbers::pi_v<long double> / 360);
}

Quaternion<long double> spinor(const Program& program, const Element& element) {
  if (const auto* turn = std::get_if<Rotation>(&element)) {
    const auto [cosine, sine] = cos_sin_deg(std::hypot(1.0L * turn->angle_deg, turn->z_deg) / 2);
    return {cosine, sine * half_angle(*turn).normalized()};
  }
  const auto& m = program.unitaries[std::get<Gate>(element).index].entries;
  const std::complex<double> scale = 0.5 / std::sqrt(m[0] * m[3] - m[1] * m[2]);
  Quaternion<long double> result{((m[0] + m[3]) * scale).real(),
                                 {-((m[1] + m[2]) * scale).imag(), ((m[2] - m[1]) * scale).real(),
                                  ((m[3] - m[0]) * scale).imag()}};
  result.normalize();
  return result;
}

RotationMatrix control_rotation(const Program& program, const Element& element,
                                const Point& point) {
  if (std::holds_alternative<Wait>(element)) return RotationMatrix::Identity();
  if (const auto* evolution = std::get_if<Evolution>(&element))
    return control_rotation(program, point.control(*evolution), point);
  if (const auto* turn = std::get_if<Rotation>(&element)) {
    if (turn->z_deg == 0) return about_xy(turn->angle_deg, turn->phase_deg);
    if (turn->angle_deg == 0) return about_z(turn->z_deg);
  }
  const Quaternion<long double> whole = spinor(program, element);
  RotationMatrix rotation;
  for (int k = 0; k < 3; ++k) rotation.col(k) = whole.turn(Vector3<long double>::Unit(k));
  return rotation;
}

RotationMatrix power(RotationMatrix rotation, std::uint64_t exponent) {
  RotationMatrix result = RotationMatrix::Identity();
  for (; exponent != 0; exponent /= 2) {
    rotation = RotationMatrix(1.5L * rotation - 0.5L * rotation * rotation.transpose() * rotation);
    if (exponent % 2 == 1) result = rotation * result;
    rotation = rotation * rotation;
  }
  return result;
}

bool is_identity(const RotationMatrix& rotation) {
  return (rotation - RotationMatrix::Identity()).cwiseAbs().maxCoeff() < 1e-14L;
}

double rounding_angle(std::size_t operations) {
  return 4 * std::numeric_limits<double>::epsilon() *
         std::sqrt(static_cast<double>(operations) + 4);
}

}  // namespace baht
