#include "baht/core/design/course.h"

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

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

Course::Course(const Sequence& steps, const Experiment& experiment, double time_s, Timed timed)
    : steps_(steps),
      frequency_hz_(experiment.settings[Parameter::kFrequency].value_or(0)),
      time_s_(time_s),
      timed_(timed) {
  const std::vector<StepRole> roles = roles_of({.sequence = steps,
                                                .signal = experiment.signal,
                                                .settings = experiment.settings,
                                                .spacing = experiment.spacing});
  double total = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    signs_.push_back(roles[i].sign);
    if (const auto* delay = std::get_if<Delay>(&steps[i])) {
      start_.push_back(delay->taus + delay->seconds);
      total += start_.back();
      turns_ -= roles[i].taken_turns;
    } else if (const auto* pulse = std::get_if<Pulse>(&steps[i])) {
      turns_ += std::abs(pulse->angle_deg) / 360;
      start_.push_back(pulse->phase_deg * std::numbers::pi / 180);
    } else {
      continue;
    }
    is_delay_.push_back(std::holds_alternative<Delay>(steps[i]));
    taken_turns_.push_back(roles[i].taken_turns);
  }
  for (std::size_t i = 0; i < start_.size(); ++i) start_[i] /= is_delay_[i] ? total : 1;
}

bool Course::fits(std::span<const double> x, double rabi_hz) const {
  const double free = free_s(rabi_hz);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (is_delay_[i] && x[i] * free < taken_s(i, rabi_hz) * (1 - 1e-13)) return false;
  }
  return free > 0;
}

bool Course::alternates() const {
  int first = 0;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    if (!std::holds_alternative<Delay>(steps_[i])) continue;
    if (first * signs_[i] < 0) return true;
    if (first == 0) first = signs_[i];
  }
  return false;
}

Trajectory Course::follow(std::span<const double> x, const Condition& condition,
                          std::vector<Trajectory>* before) const {
  using Eigen::Vector3d;
  const double free = free_s(condition.rabi_hz);
  const double duration = duration_s(condition.rabi_hz);
  Trajectory whole;
  for (std::size_t i = 0, variable = 0; i < steps_.size(); ++i) {
    if (before != nullptr) before->push_back(whole);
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
      seconds = x[variable] * free - taken_s(variable, condition.rabi_hz);
      ++variable;
    }
    turns.z() += condition.detuning_hz * seconds;
    whole.append(steady(turns, seconds / duration, frequency_hz_ * seconds), signs_[i]);
  }
  return whole;
}

Squares Course::at(std::span<const double> x, const Condition& condition,
                   std::span<Squares> gradient) const {
  using Eigen::Vector3d;
  const double free = free_s(condition.rabi_hz);
  std::vector<Trajectory> before;
  const Trajectory whole = follow(x, condition, gradient.empty() ? nullptr : &before);
  const Squares squares{whole.alpha_squared(), whole.residual_squared()};
  if (gradient.empty()) return squares;

  before.push_back(whole);
  const Eigen::Matrix3d anisotropy = whole.anisotropy();
  // alpha is at its peak in the sine's phase, so that phase can be held still.
  const std::complex<double> best = whole.best_phase();
  const Vector3d mean = (best * whole.mean).real();
  const auto rest = [&](const Trajectory& place) -> Eigen::Vector3cd {
    return best * (whole.mean - place.mean);
  };
  // The change when all that follows `place` is turned about the axis there.
  const auto torque = [&](const Trajectory& place) {
    const Eigen::Matrix3d later = whole.square - place.square;
    const Eigen::Matrix3d m = later * anisotropy - anisotropy * later;
    return Squares{2 * place.axis().dot(Vector3d(rest(place).real()).cross(mean)),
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
      const double share = free / duration_s(condition.rabi_hz);
      const double signal = signs_[i] * (best * before[i + 1].carrier).real();
      // All that follows also meets the sine later.
      const double lag =
          -4 * std::numbers::pi * frequency_hz_ * free * mean.dot(rest(before[i + 1]).imag());
      gradient[variable++] = {2 * share * signal * n.dot(mean) - phase * after.alpha + lag,
                              3 * share * n.dot(anisotropy * n) - phase * after.residual};
    }
  }
  return squares;
}

}  // namespace baht::design
