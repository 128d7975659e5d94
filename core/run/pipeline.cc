#include "baht/core/run/pipeline.h"

#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <utility>
#include <vector>

#include "baht/core/base/stop.h"

namespace baht {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kTickPeriod{4};

/// The blocks in flight. Its destructor stops them and waits, since they point into the caller.
class Window {
 public:
  explicit Window(const Pipeline& pipeline) : pipeline_(pipeline), slots_(pipeline.slots) {}

  ~Window() {
    stop_.request_stop();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return finished_ == started_; });
  }

  std::uint64_t started() const { return started_; }

  void start_next() {
    pipeline_.workers->enqueue([this, block = started_] { compute(block); });
    ++started_;
  }

  /// Whether the block was done by `until`. If so its slot is free again, and its error is thrown.
  bool await(std::uint64_t block, Clock::time_point until) {
    Slot& slot = slots_[block % slots_.size()];
    std::unique_lock lock(mutex_);
    if (!changed_.wait_until(lock, until, [&slot] { return slot.done; })) return false;
    slot.done = false;
    if (slot.error) std::rethrow_exception(slot.error);
    return true;
  }

 private:
  struct Slot {
    bool done = false;
    std::exception_ptr error;
  };

  void compute(std::uint64_t block) {
    const std::size_t slot = block % slots_.size();
    std::exception_ptr error;
    try {
      const StopScope scope([this] { return stop_.stop_requested(); });
      if (!stop_.stop_requested()) pipeline_.compute(block, slot, stop_.get_token());
    } catch (...) {
      error = std::current_exception();
    }
    // Notifying under the lock keeps the window alive until this thread has left it.
    const std::lock_guard lock(mutex_);
    slots_[slot] = {true, std::move(error)};
    ++finished_;
    changed_.notify_one();
  }

  const Pipeline& pipeline_;
  std::stop_source stop_;
  std::uint64_t started_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Slot> slots_;
  std::uint64_t finished_ = 0;
};

void run_here(const Pipeline& pipeline) {
  for (std::uint64_t block = 0; block < pipeline.blocks; ++block) {
    pipeline.tick();
    pipeline.compute(block, 0, {});
    pipeline.collect(block, 0);
  }
}

}  // namespace

void run(const Pipeline& pipeline) {
  if (pipeline.workers == nullptr) return run_here(pipeline);
  Window window(pipeline);
  Clock::time_point next_tick = Clock::now();
  for (std::uint64_t block = 0; block < pipeline.blocks;) {
    if (Clock::now() >= next_tick) {
      pipeline.tick();
      next_tick = Clock::now() + kTickPeriod;
    }
    while (window.started() < pipeline.blocks && window.started() < block + pipeline.slots) {
      window.start_next();
    }
    if (!window.await(block, next_tick)) continue;
    pipeline.collect(block, block % pipeline.slots);
    ++block;
  }
}

}  // namespace baht
