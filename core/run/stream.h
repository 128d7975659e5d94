// Runs a job in bounded memory, and hands over its rows in order.
#pragma once

#include <cstdint>
#include <functional>

#include "baht/core/base/limits.h"
#include "baht/core/run/job.h"
#include "baht/core/run/selection.h"
#include "baht/core/run/workers.h"

namespace baht {

/// Consecutive rows of a result, valid during the call that receives them.
struct Chunk {
  /// At most about 1 MiB, unless one point alone is larger. It has no rows in a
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

/// A job below this is small: it does not queue behind others for the workers.
inline constexpr double kSmallSeconds = 0.25;

/// Rough needs: time on one core, and memory.
struct Cost {
  double seconds = 0;
  double bytes = 0;
};

/// What `stream` would take with this many workers. Refuses a bad selection.
Cost estimate(const Job& job, const Selection& selection, const Limits& limits, int threads);

/// Refuses a bad selection, then computes it on `workers`. The calling thread computes instead if
/// the job takes under a millisecond, or is small and finds the workers busy. The consumer is only
/// called on that thread. A result that overflows is an InvalidInput, which may come after some
/// chunks.
void stream(const Job& job, const Selection& selection, const Limits& limits, Workers& workers,
            const Consumer& consumer);

/// The same rows in one table, with the default limits and a thread for each core.
Table evaluate(const Job& job, const Selection& selection = {});

}  // namespace baht
