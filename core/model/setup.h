// An experiment that has been validated at every point of its grid, so that kernels can trust it.
#pragma once

#include <cstdint>
#include <vector>

#include "baht/core/model/grid.h"
#include "baht/core/model/point.h"
#include "baht/core/model/program.h"

namespace baht {

class Setup {
 public:
  Setup(const Experiment& experiment, const Limits& limits);

  const Program& program() const { return program_; }
  const Grid& grid() const { return grid_; }

  /// Whether every time is proportional to the duration. Only then can the duration be 0.
  bool scales_with_duration() const { return program_.cycle().length.seconds == 0; }

  /// Fills `batch` with `count` points, at most its capacity, from `first` on.
  void load(std::uint64_t first, std::size_t count, PointBatch& batch) const;

  /// Every combination of the swept parameters' extremes. A rule that is monotonic in each
  /// parameter holds on the whole grid if it holds on these.
  const std::vector<Point>& corners() const { return corners_; }

  /// Refuses a cycle that is too long for an analysis that visits each of its frames.
  void require_unfoldable(const Limits& limits) const;

 private:
  void check_timing() const;
  /// Fills in the values that follow from the given ones.
  void resolve(PointBatch& batch) const;
  void check(const Point& corner, const Limits& limits) const;

  Program program_;
  Grid grid_;
  bool duration_given_;
  std::vector<Point> corners_;
};

}  // namespace baht
