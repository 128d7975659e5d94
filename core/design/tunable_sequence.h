// A flat sequence whose delays and phases can move, with the gradients of its two scores.
//
// Lengthening a delay, or shifting a phase, turns everything after it about the axis n that holds
// there. So one pass gives each derivative, as the torque of what follows about that axis.
#pragma once

#include <span>
#include <vector>

#include "baht/core/backends/trajectory.h"
#include "baht/core/compile/compile.h"

namespace baht::design {

/// One point of a band. The Rabi frequency of ideal pulses is infinite.
struct BandPoint {
  double detuning_hz = 0;
  double angle_error = 0;
  double rabi_hz = 0;
};

std::vector<BandPoint> band_points(const Experiment& experiment, const Limits& limits);

struct SquaredScores {
  double alpha = 0;
  double residual = 0;
};

class TunableSequence {
 public:
  /// What a time is of: all the steps, or the delays alone, to which the pulses' widths add.
  enum class Timed { kWhole, kDelays };

  /// `steps` are delays, pulses and z rotations in normal form.
  /// `experiment` gives their signal and spacing, and need not have a sequence.
  TunableSequence(const Sequence& steps, const Experiment& experiment, double time_s,
                  Timed timed = Timed::kWhole);

  /// For each delay its share of the delays' time, and for each pulse its phase in
  /// radians, in time order. These are the steps' own, if the delays are all in one unit.
  const std::vector<double>& start() const { return start_; }
  bool is_delay(std::size_t variable) const { return is_delay_[variable]; }
  /// What the delays add up to, as they are written.
  double free_s(double rabi_hz) const {
    return timed_ == Timed::kWhole ? time_s_ - turns_ / rabi_hz : time_s_;
  }
  /// What centre spacing takes from a delay.
  double taken_s(std::size_t variable, double rabi_hz) const {
    return taken_turns_[variable] / rabi_hz;
  }
  /// Whether the pulses leave no gap below 0 at `x`.
  bool fits(std::span<const double> x, double rabi_hz) const;
  /// Whether the signal is positive in one delay and negative in another.
  bool alternates() const;

  /// The whole trajectory at `x`. If `before` is not null, it gets that up to each step.
  Trajectory follow(std::span<const double> x, const BandPoint& condition,
                    std::vector<Trajectory>* before = nullptr) const;
  /// alpha² and residual² at `x`. If `gradient` is not empty, it gets those of each variable.
  SquaredScores at(std::span<const double> x, const BandPoint& condition,
                   std::span<SquaredScores> gradient = {}) const;

 private:
  double duration_s(double rabi_hz) const {
    return timed_ == Timed::kWhole ? time_s_ : time_s_ + turns_ / rabi_hz;
  }

  const TrajectorySolver* solver_;
  FlatProgram steps_;
  std::vector<double> start_;
  std::vector<bool> is_delay_;
  std::vector<double> taken_turns_;
  double frequency_hz_;
  double time_s_;
  Timed timed_;
  /// The widths that add to the delays, in turns of the Rabi frequency.
  double turns_ = 0;
};

}  // namespace baht::design
