// Room for some columns of a job, filled again and again without allocating.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <vector>

#include "baht/core/run/job.h"

namespace baht {

/// The rows from `first` up to, but not including, `end`.
struct RowRange {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  std::uint64_t size() const { return end - first; }
};

/// A table with no rows, and those of the job's columns that have these indices.
Table empty_table(const Job& job, const std::vector<std::size_t>& columns);

class RowBuffer {
 public:
  /// The job must outlive the buffer.
  RowBuffer(const Job& job, std::vector<std::size_t> columns);

  /// Computes the points that `rows` touches, and keeps just those rows, with the points' notes.
  /// The table is valid until the next call. Refuses a NaN.
  Table& compute(RowRange rows, const std::stop_token& stop);

  Table& table() { return table_; }

 private:
  const Job* job_;
  std::vector<std::size_t> columns_;
  Table table_;
  Block block_;
};

}  // namespace baht
