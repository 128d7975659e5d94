// The points of a sweep. They are computed from their index, so a grid of any size takes no room.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht {

std::uint64_t size(const Axis& axis);

/// Every value is within its parameter's domain, and no parameter is given twice.
class Grid {
 public:
  Grid(const Settings& settings, std::vector<Axis> axes, const Limits& limits);

  std::uint64_t points() const { return points_; }
  const std::vector<Axis>& axes() const { return axes_; }
  bool swept(Parameter parameter) const;
  bool given(Parameter parameter) const { return settings_[parameter] || swept(parameter); }

  /// The least and the greatest value that a parameter takes.
  std::pair<double, double> bounds(Parameter parameter) const { return bounds_[parameter]; }

  /// Writes a parameter's values at `count` points from `first` on.
  void values(Parameter parameter, std::uint64_t first, std::size_t count, double* out) const;

 private:
  Settings settings_;
  std::vector<Axis> axes_;
  PerParameter<std::pair<double, double>> bounds_;
  std::uint64_t points_ = 1;
};

/// Whether `parameter` is set or swept, before there is a Grid.
bool gives(const Experiment& experiment, Parameter parameter);

/// Refuses a duration together with a tau.
void refuse_two_times(const Grid& grid);

}  // namespace baht
