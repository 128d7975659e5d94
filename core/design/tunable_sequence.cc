#include "baht/core/design/tunable_sequence.h"

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>

#include "baht/core/backends/backend.h"

namespace baht::design {

std::vector<BandPoint> band_points(const Experiment& experiment, const Limits& limits) {
  const Grid grid(experiment.settings, experiment.sweep, limits);
  std::vector<BandPoint> conditions(grid.points(), {.rabi_hz = HUGE_VAL});
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    grid.values(Parameter::kDetuning, i, 1, &conditions[i].detuning_hz);
    grid.values(Parameter::kAngleError, i, 1, &conditions[i].angle_error);
    if (grid.given(Parameter::kRabi)) grid.values(Parameter::kRabi, i, 1, &conditions[i].rabi_hz);
  }
  return conditions;
}

TunableSequence::TunableSequence(const Sequence& steps, const Experiment& experiment, double time_s,
                                 Timed timed)
    : solver_(
          &choose_backend({completed(experiment.system, {}), Task::kTrajectory}).trajectories()),
      steps_(compile_flat({.sequence = steps,
                           .signal = experiment.signal,
                           .settings = experiment.settings,
                           .spacing = experiment.spacing})),
      frequency_hz_(experiment.settings[Parameter::kFrequency].value_or(0)),
      time_s_(time_s),
      timed_(timed) {
  double total = 0;
  for (const Element& element : steps_.elements) {
    const auto evolution = evolution_of(element);
    if (!evolution) continue;
    const Duration& length = evolution->length;
    const bool is_wait = std::holds_alternative<Wait>(element);
    start_.push_back(is_wait ? length.units + length.seconds
                             : evolution->turn.phase_deg * std::numbers::pi / 180);
    is_delay_.push_back(is_wait);
    taken_turns_.push_back(is_wait ? -length.turns : 0);
    total += is_wait ? start_.back() : 0;
    turns_ += length.turns;
  }
  for (std::size_t i = 0; i < start_.size(); ++i) start_[i] /= is_delay_[i] ? total : 1;
}

bool TunableSequence::fits(std::span<const double> x, double rabi_hz) const {
  const double free = free_s(rabi_hz);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (is_delay_[i] && x[i] * free < taken_s(i, rabi_hz) * (1 - 1e-13)) return false;
  }
  return free > 0;
}

bool TunableSequence::alternates() const {
  int first = 0;
  for (std::size_t i = 0; i < steps_.elements.size(); ++i) {
    if (!std::holds_alternative<Wait>(steps_.elements[i])) continue;
    if (first * steps_.signs[i] < 0) return true;
    if (first == 0) first = steps_.signs[i];
  }
  return false;
}

Trajectory TunableSequence::follow(std::span<const double> x, const BandPoint& condition,
                                   std::vector<Trajectory>* before) const {
  using enum Parameter;
  std::vector<Element> elements = steps_.elements;
  auto variable = x.begin();
  for (Element& element : elements) {
    if (auto* wait = std::get_if<Wait>(&element)) {
      wait->length = {.units = *variable++, .turns = wait->length.turns};
    } else if (auto* pulse = std::get_if<Evolution>(&element)) {
      pulse->turn.phase_deg = *variable++ * 180 / std::numbers::pi;
    }
  }
  Point point;
  point[kDetuning] = condition.detuning_hz;
  point[kAngleError] = condition.angle_error;
  point[kRabi] = condition.rabi_hz;
  point[kFrequency] = frequency_hz_;
  point[kDuration] = duration_s(condition.rabi_hz);
  // The delays are shares of this unit.
  point[kTau] = free_s(condition.rabi_hz);
  return solver_->follow(elements, steps_.signs, point, before);
}

SquaredScores TunableSequence::at(std::span<const double> x, const BandPoint& condition,
                                  std::span<SquaredScores> gradient) const {
  using Eigen::Vector3d;
  const double free = free_s(condition.rabi_hz);
  std::vector<Trajectory> before;
  const Trajectory whole = follow(x, condition, gradient.empty() ? nullptr : &before);
  const SquaredScores squares{whole.alpha_squared(), whole.residual_squared()};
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
    return SquaredScores{2 * place.axis().dot(Vector3d(rest(place).real()).cross(mean)),
                         6 * place.axis().dot(Vector3d(m(1, 2), m(2, 0), m(0, 1)))};
  };
  for (std::size_t i = 0, variable = 0; i < steps_.elements.size(); ++i) {
    const SquaredScores after = torque(before[i + 1]);
    if (std::holds_alternative<Evolution>(steps_.elements[i])) {
      const SquaredScores from_start = torque(before[i]);
      gradient[variable++] = {from_start.alpha - after.alpha, from_start.residual - after.residual};
    } else if (std::holds_alternative<Wait>(steps_.elements[i])) {
      const Vector3d n = before[i].axis();
      const double phase = 2 * std::numbers::pi * condition.detuning_hz * free;
      const double share = free / duration_s(condition.rabi_hz);
      const double signal = steps_.signs[i] * (best * before[i + 1].carrier).real();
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
