#include "baht/core/su2/rotation.h"

#include <cmath>
#include <limits>
#include <numbers>

#include "baht/core/model/overloaded.h"

namespace baht::su2 {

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

Rotation about_z(long double angle_deg) {
  const auto [cosine, sine] = cos_sin_deg(angle_deg);
  return Rotation{{cosine, -sine, 0}, {sine, cosine, 0}, {0, 0, 1}};
}

Rotation about_xy(long double angle_deg, long double phase_deg) {
  const auto [cosine, sine] = cos_sin_deg(angle_deg);
  const auto [x, y] = cos_sin_deg(phase_deg);
  const long double rest = 1 - cosine;
  return Rotation{{cosine + x * x * rest, x * y * rest, y * sine},
                  {x * y * rest, cosine + y * y * rest, -x * sine},
                  {-y * sine, x * sine, cosine}};
}

Rotation control_rotation(const Element& element) {
  return std::visit(
      Overloaded{
          [](const Pulse& pulse) { return about_xy(pulse.angle_deg, pulse.phase_deg); },
          [](const ZRotation& rotation) { return about_z(rotation.angle_deg); },
          [](const auto&) -> Rotation { return Rotation::Identity(); },
      },
      element);
}

Rotation power(Rotation rotation, std::uint64_t exponent) {
  Rotation result = Rotation::Identity();
  for (; exponent != 0; exponent /= 2) {
    rotation = Rotation(1.5L * rotation - 0.5L * rotation * rotation.transpose() * rotation);
    if (exponent % 2 == 1) result = rotation * result;
    rotation = rotation * rotation;
  }
  return result;
}

bool is_identity(const Rotation& rotation) {
  return (rotation - Rotation::Identity()).cwiseAbs().maxCoeff() < 1e-14L;
}

double rounding_angle(std::size_t operations) {
  return 4 * std::numeric_limits<double>::epsilon() *
         std::sqrt(static_cast<double>(operations) + 4);
}

}  // namespace baht::su2
