#include "baht/core/design/closing.h"

#include <Eigen/Cholesky>
#include <cmath>
#include <numbers>

#include "baht/core/numerics/quaternion.h"

namespace baht::design {

Eigen::Vector3d misclosure(const Sequence& steps, std::span<const double> x,
                           Eigen::Matrix3Xd* gradient) {
  using Eigen::Vector3d;
  constexpr double kHalfRadians = std::numbers::pi / 360;
  Quaternion<double> whole;
  // Shifting a phase is a z rotation after the pulse and its opposite before it. Taken back to the
  // start, the two are about these axes.
  const auto z_axis = [&] { return whole.inverse().turn(Vector3d::UnitZ()); };
  Eigen::Matrix3Xd axes = Eigen::Matrix3Xd::Zero(3, std::ssize(x));
  Eigen::Index variable = 0;
  for (const Step& step : steps) {
    if (const auto* pulse = std::get_if<Pulse>(&step)) {
      const double half = pulse->angle_deg * kHalfRadians;
      const Vector3d axis(std::cos(x[variable]), std::sin(x[variable]), 0);
      const Vector3d before = z_axis();
      whole = Quaternion<double>{std::cos(half), std::sin(half) * axis} * whole;
      axes.col(variable++) = z_axis() - before;
    } else if (const auto* rotation = std::get_if<ZRotation>(&step)) {
      const double half = rotation->angle_deg * kHalfRadians;
      whole = Quaternion<double>{std::cos(half), {0, 0, std::sin(half)}} * whole;
    } else {
      ++variable;
    }
  }
  if (gradient != nullptr) {
    gradient->resize(3, axes.cols());
    for (Eigen::Index i = 0; i < axes.cols(); ++i)
      gradient->col(i) = (whole * Quaternion<double>{0, axes.col(i) / 2}).v;
  }
  return whole.v;
}

bool close_pulses(const Sequence& steps, std::vector<double>& x) {
  constexpr int kMostSteps = 100;
  Eigen::Matrix3Xd gradient;
  for (int step = 0; step < kMostSteps; ++step) {
    const Eigen::Vector3d v = misclosure(steps, x, &gradient);
    if (v.norm() < 1e-11) return true;
    // The damping copes with conditions that repeat each other, as for a train of 180° pulses.
    const Eigen::Matrix3d normal =
        gradient * gradient.transpose() + (v.squaredNorm() + 1e-14) * Eigen::Matrix3d::Identity();
    Eigen::Map<Eigen::VectorXd>(x.data(), std::ssize(x)) -=
        gradient.transpose() * normal.ldlt().solve(v);
  }
  return false;
}

}  // namespace baht::design
