#include "baht/core/run/workers.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace baht {

namespace {

// On Linux each thread has its own niceness. If it cannot be set, small calls just wait longer.
void lower_priority() {
  thread_local bool lowered = false;
  if (std::exchange(lowered, true)) return;
  const auto thread = static_cast<id_t>(gettid());
  setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + 10);
}

}  // namespace

struct Workers::Arena {
  Arena(int count, Priority level)
      : threads(count),
        priority(level),
        allowance(tbb::global_control::max_allowed_parallelism,
                  static_cast<std::size_t>(std::max(count, 255)) + 1),
        arena(count, /*reserved_for_masters=*/0) {}

  int threads;
  Priority priority;
  // Shared, since a task counts itself out after its job has ended.
  std::shared_ptr<std::atomic<int>> tasks = std::make_shared<std::atomic<int>>();
  // By default oneTBB keeps one core for a caller that computes, and ours do not. The smallest
  // allowance in a process holds for all its arenas, so this one is generous; threads only start
  // when an arena has work for them.
  tbb::global_control allowance;
  tbb::task_arena arena;
};

Workers::Workers(int threads, Priority priority)
    : arena_(std::make_unique<Arena>(threads > 0 ? threads : tbb::info::default_concurrency(),
                                     priority)) {}

Workers::~Workers() = default;

int Workers::threads() const { return arena_->threads; }

bool Workers::busy() const { return *arena_->tasks >= arena_->threads; }

void Workers::enqueue(std::function<void()> task) {
  ++*arena_->tasks;
  arena_->arena.enqueue(
      [task = std::move(task), tasks = arena_->tasks, priority = arena_->priority] {
        if (priority == Priority::kBackground) lower_priority();
        task();
        --*tasks;
      });
}

}  // namespace baht
