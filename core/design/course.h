// A flat sequence whose delays and phases can move, with the gradients of its two scores.
//
// Lengthening a delay, or shifting a phase, turns everything after it about the axis n that holds
// there. So one pass gives each derivative, as the torque of what follows about that axis.
#pragma once

#include <span>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht::design {

/// One point of a band. The Rabi frequency of ideal pulses is infinite.
struct Condition {
  double detuning_hz = 0;
  double angle_error = 0;
  double rabi_hz = 0;
};

std::vector<Condition> conditions_of(const Experiment& experiment, const Limits& limits);

struct Squares {
  double alpha = 0;
  double residual = 0;
};

class Course {
 public:
  /// What a time is of: all the steps, or the delays alone, to which the pulses' widths add.
  enum class Timed { kWhole, kDelays };

  /// `steps` are delays, pulses and z rotations in normal form.
  Course(const Sequence& steps, const Signal& signal, double time_s, Timed timed = Timed::kWhole);

  /// For each delay its share of the time that pulses leave free, and for each pulse its phase in
  /// radians, in time order. These are the steps' own, if the delays are all in one unit.
  const std::vector<double>& start() const { return start_; }
  bool is_delay(std::size_t variable) const { return is_delay_[variable]; }
  double free_s(double rabi_hz) const {
    return timed_ == Timed::kWhole ? time_s_ - turns_ / rabi_hz : time_s_;
  }

  /// alpha² and residual² at `x`. If `gradient` is not empty, it gets those of each variable.
  Squares at(std::span<const double> x, const Condition& condition,
             std::span<Squares> gradient = {}) const;

 private:
  Sequence steps_;
  std::vector<int> signs_;
  std::vector<double> start_;
  std::vector<bool> is_delay_;
  double time_s_;
  Timed timed_;
  double turns_ = 0;
};

}  // namespace baht::design
