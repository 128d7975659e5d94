// Rough costs of some work over a grid, which size its blocks and decide whether it is admitted.
#pragma once

#include <algorithm>
#include <cstddef>

namespace baht {

struct Workload {
  /// On one core.
  double seconds_per_point = 0;
  /// What the first point takes besides, such as building the operators.
  double start_seconds = 0;
  /// Memory that the work holds throughout, and that each thread needs.
  double held_bytes = 0;
  double working_bytes = 0;
  /// A vector kernel takes as long for one point as for this many.
  std::size_t points_together = 1;

  Workload operator+(const Workload& other) const {
    return {seconds_per_point + other.seconds_per_point, start_seconds + other.start_seconds,
            held_bytes + other.held_bytes, working_bytes + other.working_bytes,
            std::max(points_together, other.points_together)};
  }
};

}  // namespace baht
