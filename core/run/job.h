// A validated question that is ready to be answered, any part of it at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "baht/core/run/table.h"

namespace baht {

/// Where the rows of consecutive points go.
struct Block {
  std::uint64_t first_point = 0;
  std::size_t points = 0;
  /// For each of the job's columns, room for the block's values, or null if it is not wanted.
  std::vector<double*> numbers;
  std::vector<std::string*> texts;
  std::vector<std::string> notes;
  /// A point that takes long polls this, and throws Stopped.
  std::stop_token stop;

  void set(std::size_t column, std::size_t row, double value) const {
    if (numbers[column] != nullptr) numbers[column][row] = value;
  }
  void set_text(std::size_t column, std::size_t row, const std::string& value) const {
    if (texts[column] != nullptr) texts[column][row] = value;
  }
};

/// What makes a row one of the best.
struct Ranking {
  std::size_t column = 0;
  bool largest_first = true;
};

struct Job {
  std::vector<ColumnInfo> columns;
  std::vector<Dimension> dimensions;
  std::uint64_t points = 1;
  std::size_t rows_per_point = 1;
  /// A rough cost on one core, which sizes the blocks.
  double seconds_per_point = 0;
  /// Rough memory: what the job itself holds, and what each thread needs inside `fill`.
  double held_bytes = 0;
  double working_bytes = 0;
  std::optional<Ranking> ranking;
  std::vector<std::string> notes;
  /// Computes a block. It may be called from several threads at once, and a point's bits do not
  /// depend on the block that it is in.
  std::function<void(Block&)> fill;
  /// What the first point takes besides, however many follow: building the operators, for one.
  double start_seconds = 0;
  /// A vector kernel takes as long for one point as for this many, so blocks are no smaller.
  std::size_t points_together = 1;
};

}  // namespace baht
