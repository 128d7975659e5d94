// Runs a job in bounded memory, and hands over its rows in order.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "baht/core/model/limits.h"
#include "baht/core/run/job.h"
#include "baht/core/run/workers.h"

namespace baht {

/// The part of a result that is wanted.
struct Selection {
  /// Empty means all.
  std::vector<std::string> columns;
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
  /// Keep only this many of the rows that `offset` and `limit` select, the best first.
  std::optional<std::uint64_t> top;
};

/// Consecutive rows of a result, valid during the call that receives them.
struct Chunk {
  /// Usually about 1 MiB, but never less than one point or all of `top`. It has no rows in a
  /// report of progress. Its notes are those that no earlier chunk had.
  const Table& table;
  /// The index of the first row in the whole result, or its rank with `top`.
  std::uint64_t offset = 0;
  /// Rows in the whole result, or the number kept by `top`.
  std::uint64_t total_rows = 0;
  /// The fraction of the selected work that is done.
  double progress = 0;
};

struct Consumer {
  /// Gets at least one chunk. It may block, and stops the job by throwing.
  std::function<void(const Chunk&)> write;
  /// Asked every few milliseconds; true stops the job with Stopped. Optional.
  std::function<bool()> gone;
};

/// Refuses a bad selection, then computes it. A job that takes under a millisecond runs on the
/// calling thread, and any other on `workers`. The consumer is only called on the calling thread.
/// A result that overflows is an InputError, which may come after some chunks.
void stream(const Job& job, const Selection& selection, const Limits& limits, Workers& workers,
            const Consumer& consumer);

/// The same rows in one table, with the default limits and a thread for each core.
Table evaluate(const Job& job, const Selection& selection = {});

}  // namespace baht
