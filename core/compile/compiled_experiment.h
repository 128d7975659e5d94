// An experiment that has been validated at every point of its grid, so that kernels can trust it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "baht/core/compile/point.h"
#include "baht/core/compile/program.h"
#include "baht/core/model/grid.h"

namespace baht {

/// Past this many turns, a double no longer fixes the phase to a thousandth of a radian.
inline constexpr double kMostTurns = 1e12;

/// Refuses a sine with no frequency, and a frequency with another signal.
void check_sine(const Signal& signal, const Grid& grid);

class CompiledExperiment {
 public:
  /// What an analysis takes that most do not. The rest is refused.
  struct Takes {
    bool sine = false;
    bool linewidth = false;
    /// It varies the angle error itself, so pulses must heed one even if none is given.
    bool own_angle_errors = false;
  };

  CompiledExperiment(const Experiment& experiment, const Limits& limits, const Takes& takes);
  CompiledExperiment(const Experiment& experiment, const Limits& limits)
      : CompiledExperiment(experiment, limits, Takes{}) {}

  /// Completed.
  const System& system() const { return system_; }
  /// Remarks on how the input was understood.
  const std::vector<std::string>& notes() const { return notes_; }

  const Program& program() const { return program_; }
  const Grid& grid() const { return grid_; }

  bool scales_with_duration() const { return program_.all_in_units; }

  /// Fills `batch` with `count` points, at most its capacity, from `first` on.
  void load(std::uint64_t first, std::size_t count, PointBatch& batch) const;

  /// Every combination of the swept parameters' extremes. A rule that is monotonic in each
  /// parameter holds on the whole grid if it holds on these.
  const std::vector<Point>& corners() const { return corners_; }

  /// Refuses a cycle that is too long for an analysis that visits each of its frames.
  void require_unfoldable(const Limits& limits) const;

 private:
  void check_timing() const;
  void check_fit(const Point& corner) const;
  /// Fills in the values that follow from the given ones.
  void resolve(PointBatch& batch) const;
  void check(const Point& corner, const Limits& limits) const;

  System system_;
  Grid grid_;
  Program program_;
  std::vector<std::string> notes_;
  bool duration_given_;
  std::vector<Point> corners_;
};

}  // namespace baht
