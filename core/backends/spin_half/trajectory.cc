// The time integrals of backends/trajectory.h, along the rotations of propagator.h.
#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/backends/spin_half/propagator.h"
#include "baht/core/compile/control_rotation.h"
#include "baht/core/compile/fold.h"

namespace baht::spin_half {
namespace {

// The mean of e^{2πi·periods·x} for x from 0 to 1.
std::complex<double> mean_wave(double periods) {
  if (periods == 0) return 1;
  const double half = std::numbers::pi * std::remainder(periods, 2);
  return std::polar(1.0, half) * std::sin(half) / (std::numbers::pi * periods);
}

// An element turns the spin steadily, so its integrals have closed forms.
Trajectory trajectory_of(const Element& element, const Point& point) {
  using Eigen::Vector3d;
  const Vector3d turns = rotation_vector(element, point);
  const Quaternion<double> propagator = by_turns(turns);
  Trajectory result{to_rotation(propagator)};
  const auto evolution = evolution_of(element);
  const double seconds = evolution ? point.seconds(evolution->length) : 0;
  const double share = seconds / point.duration_s();
  if (share == 0) return result;
  const double periods = point[Parameter::kFrequency] * seconds;
  const double size = turns.norm();
  const Vector3d axis = size == 0 ? Vector3d::UnitZ() : Vector3d(turns / size);
  const double cosine = propagator.w;
  const double sine = propagator.v.dot(axis);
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
    const std::complex<double> sum = mean_wave(periods + size);
    const std::complex<double> difference = mean_wave(periods - size);
    result.mean = share * (mean_wave(periods) * along + (sum + difference) / 2.0 * across +
                           (sum - difference) * std::complex<double>(0, -0.5) * aside);
    result.carrier = std::polar(1.0, 2 * std::numbers::pi * std::remainder(periods, 1));
  }
  result.square = share * (along * along.transpose() + mixed + mixed.transpose() +
                           (1 + cos2) / 2 * across * across.transpose() +
                           (1 - cos2) / 2 * aside * aside.transpose());
  return result;
}

class TrajectoryAlgebra {
 public:
  using Value = Trajectory;

  TrajectoryAlgebra(const Program& program, const Point& point)
      : rounding_angle_(rounding_angle(program.operations())) {
    for (const Element& element : program.elements)
      elements_.push_back(trajectory_of(element, point));
  }

  static Value identity() { return {}; }
  void apply(Value& so_far, std::uint32_t element, int sign) const {
    so_far.append(elements_[element], sign);
  }
  static void append(Value& so_far, const Value& later) { so_far.append(later, 1); }
  void settle(Value& value) const {
    Eigen::Matrix3d& r = value.rotation;
    r = Eigen::Matrix3d(1.5 * r - 0.5 * r * r.transpose() * r);
    if (r.isIdentity(2 * rounding_angle_)) r.setIdentity();
    value.carrier /= std::abs(value.carrier);
  }

 private:
  double rounding_angle_;
  std::vector<Trajectory> elements_;
};

class SpinHalfTrajectories final : public TrajectorySolver {
 public:
  Trajectory follow(const Program& program, const Point& point) const override {
    TrajectoryAlgebra algebra(program, point);
    return Fold(program, algebra)(point.cycles(program));
  }

  Trajectory follow(std::span<const Element> steps, std::span<const int> signs, const Point& point,
                    std::vector<Trajectory>* before) const override {
    Trajectory whole;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (before != nullptr) before->push_back(whole);
      whole.append(trajectory_of(steps[i], point), signs[i]);
    }
    return whole;
  }
};

}  // namespace

const TrajectorySolver& SpinHalfBackend::trajectories() const {
  static const SpinHalfTrajectories kSolver;
  return kSolver;
}

}  // namespace baht::spin_half
