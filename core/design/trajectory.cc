#include "baht/core/design/trajectory.h"

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

namespace baht::design {
namespace {

using Complex = std::complex<double>;

// The mean of e^{2πi·periods·x} for x from 0 to 1.
Complex mean_wave(double periods) {
  if (periods == 0) return 1;
  const double half = std::numbers::pi * std::remainder(periods, 2);
  return std::polar(1.0, half) * std::sin(half) / (std::numbers::pi * periods);
}

}  // namespace

void Trajectory::append(const Trajectory& later, int sign) {
  if (later.square.trace() != 0) {
    mean += static_cast<double>(sign) * carrier * (rotation.transpose() * later.mean);
    square += rotation.transpose() * later.square * rotation;
  }
  rotation = later.rotation * rotation;
  carrier *= later.carrier;
}

Complex Trajectory::best_phase() const {
  return std::polar(1.0, -std::arg(mean.array().square().sum()) / 2);
}

// The signal turns the spin a little about c before the sequence turns it by R.
Eigen::Matrix3cd Trajectory::slope() const {
  Eigen::Matrix3cd cross;
  cross << 0, -mean.z(), mean.y(), mean.z(), 0, -mean.x(), -mean.y(), mean.x(), 0;
  return rotation * cross;
}

Trajectory steady(const Eigen::Vector3d& turns, double share, double periods) {
  using Eigen::Vector3d;
  const double size = turns.norm();
  const Vector3d axis = size == 0 ? Vector3d::UnitZ() : Vector3d(turns / size);
  const double half = std::numbers::pi * std::remainder(size, 2);
  const double cosine = std::cos(half);
  const double sine = std::sin(half);
  Trajectory result{
      Eigen::Quaterniond(cosine, sine * axis.x(), sine * axis.y(), sine * axis.z()).matrix()};
  if (share == 0) return result;
  // n = along + across·cos φ + aside·sin φ, and these are the means of cos and sin of φ and of 2φ.
  const Vector3d along = axis.z() * axis;
  const Vector3d across = Vector3d::UnitZ() - along;
  const Vector3d aside = Vector3d::UnitZ().cross(axis);
  const double sinc = size == 0 ? 1 : sine / (std::numbers::pi * size);
  const double cos1 = cosine * sinc;
  const double sin1 = sine * sinc;
  const double cos2 = cos1 * (1 - 2 * sine * sine);
  const double sin2 = cos1 * 2 * sine * cosine;
  const Vector3d moving = cos1 * across + sin1 * aside;
  const Eigen::Matrix3d mixed = along * moving.transpose() + sin2 / 2 * across * aside.transpose();
  if (periods == 0) {
    result.mean = share * (along + moving);
  } else {
    const Complex sum = mean_wave(periods + size);
    const Complex difference = mean_wave(periods - size);
    result.mean = share * (mean_wave(periods) * along + (sum + difference) / 2.0 * across +
                           (sum - difference) * Complex(0, -0.5) * aside);
    result.carrier = std::polar(1.0, 2 * std::numbers::pi * std::remainder(periods, 1));
  }
  result.square = share * (along * along.transpose() + mixed + mixed.transpose() +
                           (1 + cos2) / 2 * across * across.transpose() +
                           (1 - cos2) / 2 * aside * aside.transpose());
  return result;
}

}  // namespace baht::design
