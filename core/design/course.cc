#include "baht/core/design/course.h"

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

#include "baht/core/design/trajectory.h"
#include "baht/core/model/compile.h"

namespace baht::design {

std::vector<Condition> conditions_of(const Experiment& experiment, const Limits& limits) {
  const Grid grid(experiment.settings, experiment.sweep, limits);
  std::vector<Condition> conditions(grid.points(), {.rabi_hz = HUGE_VAL});
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    grid.values(Parameter::kDetuning, i, 1, &conditions[i].detuning_hz);
    grid.values(Parameter::kAngleError, i, 1, &conditions[i].angle_error);
    if (grid.given(Parameter::kRabi)) grid.values(Parameter::kRabi, i, 1, &conditions[i].rabi_hz);
  }
  return conditions;
}

Course::Course(const Sequence& steps, const Signal& signal, double time_s, Timed timed)
    : steps_(steps), signs_(signs_of(steps, signal)), time_s_(time_s), timed_(timed) {
  double total = 0;
  for (const Step& step : steps) {
    if (const auto* delay = std::get_if<Delay>(&step)) {
      start_.push_back(delay->taus + delay->seconds);
      total += start_.back();
    } else if (const auto* pulse = std::get_if<Pulse>(&step)) {
      turns_ += std::abs(pulse->angle_deg) / 360;
      start_.push_back(pulse->phase_deg * std::numbers::pi / 180);
    } else {
      continue;
    }
    is_delay_.push_back(std::holds_alternative<Delay>(step));
  }
  for (std::size_t i = 0; i < start_.size(); ++i) start_[i] /= is_delay_[i] ? total : 1;
}

Squares Course::at(std::span<const double> x, const Condition& condition,
                   std::span<Squares> gradient) const {
  using Eigen::Vector3d;
  const double free = free_s(condition.rabi_hz);
  const double duration_s = timed_ == Timed::kWhole ? time_s_ : free + turns_ / condition.rabi_hz;
  Trajectory whole;
  std::vector<Trajectory> before;
  for (std::size_t i = 0, variable = 0; i < steps_.size(); ++i) {
    if (!gradient.empty()) before.push_back(whole);
    Vector3d turns = Vector3d::Zero();
    double seconds = 0;
    if (const auto* pulse = std::get_if<Pulse>(&steps_[i])) {
      const double phase = x[variable++];
      turns = pulse->angle_deg / 360 * (1 + condition.angle_error) *
              Vector3d(std::cos(phase), std::sin(phase), 0);
      seconds = std::abs(pulse->angle_deg) / 360 / condition.rabi_hz;
    } else if (const auto* rotation = std::get_if<ZRotation>(&steps_[i])) {
      turns.z() = rotation->angle_deg / 360;
    } else {
      seconds = x[variable++] * free;
    }
    turns.z() += condition.detuning_hz * seconds;
    whole.append(steady(turns, seconds / duration_s), signs_[i]);
  }
  const Squares squares{whole.mean.squaredNorm(), whole.residual_squared()};
  if (gradient.empty()) return squares;

  before.push_back(whole);
  const Eigen::Matrix3d anisotropy = whole.anisotropy();
  // The change when all that follows `place` is turned about the axis there.
  const auto torque = [&](const Trajectory& place) {
    const Eigen::Matrix3d later = whole.square - place.square;
    const Eigen::Matrix3d m = later * anisotropy - anisotropy * later;
    return Squares{2 * place.axis().dot((whole.mean - place.mean).cross(whole.mean)),
                   6 * place.axis().dot(Vector3d(m(1, 2), m(2, 0), m(0, 1)))};
  };
  for (std::size_t i = 0, variable = 0; i < steps_.size(); ++i) {
    const Squares after = torque(before[i + 1]);
    if (std::holds_alternative<Pulse>(steps_[i])) {
      const Squares from_start = torque(before[i]);
      gradient[variable++] = {from_start.alpha - after.alpha, from_start.residual - after.residual};
    } else if (std::holds_alternative<Delay>(steps_[i])) {
      const Vector3d n = before[i].axis();
      const double phase = 2 * std::numbers::pi * condition.detuning_hz * free;
      const double share = free / duration_s;
      gradient[variable++] = {2 * share * signs_[i] * n.dot(whole.mean) - phase * after.alpha,
                              3 * share * n.dot(anisotropy * n) - phase * after.residual};
    }
  }
  return squares;
}

}  // namespace baht::design
