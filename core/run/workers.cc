#include "baht/core/run/workers.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <utility>

namespace baht {

struct Workers::Arena {
  explicit Arena(int count)
      : threads(count),
        allowance(tbb::global_control::max_allowed_parallelism,
                  static_cast<std::size_t>(std::max(count, 255)) + 1),
        arena(count, /*reserved_for_masters=*/0) {}

  int threads;
  // By default oneTBB keeps one core for a caller that computes, and ours do not. The smallest
  // allowance in a process holds for all its arenas, so this one is generous; threads only start
  // when an arena has work for them.
  tbb::global_control allowance;
  tbb::task_arena arena;
};

Workers::Workers(int threads)
    : arena_(std::make_unique<Arena>(threads > 0 ? threads : tbb::info::default_concurrency())) {}

Workers::~Workers() = default;

int Workers::threads() const { return arena_->threads; }

void Workers::enqueue(std::function<void()> task) { arena_->arena.enqueue(std::move(task)); }

}  // namespace baht
