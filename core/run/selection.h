// The part of a result that is wanted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "baht/core/base/limits.h"
#include "baht/core/run/job.h"
#include "baht/core/run/row_buffer.h"

namespace baht {

struct Selection {
  /// Empty means all.
  std::vector<std::string> columns;
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
  /// Keep only this many of the rows that `offset` and `limit` select, the best first.
  std::optional<std::uint64_t> top;
};

/// A selection that has been checked against a job.
struct Part {
  /// Indices into the job's columns.
  std::vector<std::size_t> columns;
  RowRange rows;
  /// At most the number of rows.
  std::optional<std::uint64_t> top;
  /// As in Chunk.
  std::uint64_t total_rows = 0;
};

/// Refuses a selection that does not fit the job or the limits.
Part select(const Job& job, const Selection& selection, const Limits& limits);

}  // namespace baht
