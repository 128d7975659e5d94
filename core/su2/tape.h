// A program laid out for the vector kernels: neighbouring rotations are fused, and each distinct
// stretch of time has a slot in a table, so that its sine and cosine are computed once a point.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "baht/core/model/program.h"

namespace baht::su2 {

struct Tape {
  /// A rotation matrix, row by row.
  using Matrix = std::array<double, 9>;

  /// A rotation that is the same at every point, then a stretch of time.
  struct Frame {
    Matrix rotation;
    std::uint16_t slot;
    std::int16_t sign;
  };

  /// Frames that share a table, then a last rotation, then a loop over an earlier passage.
  struct Run {
    /// Few enough that the table stays in the first-level cache.
    static constexpr std::size_t kMostSlots = 16;

    std::vector<Wait> slots;
    std::vector<Frame> frames;
    std::optional<Matrix> closing;
    std::optional<Operation> loop;
  };

  struct Passage {
    std::vector<Run> runs;
    bool flips = false;
  };

  std::vector<Passage> passages;
  /// As in the program.
  double cycles = 1;
  Span cycle_length;
  double rounding_angle = 0;
};

Tape make_tape(const Program& program);

}  // namespace baht::su2
