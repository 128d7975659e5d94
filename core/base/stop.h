// Lets a caller stop work that has no stop token at hand: the reading and checking of a request,
// and the inner loops of a job.
#pragma once

#include <cstdint>
#include <functional>

namespace baht {

/// While one exists, `poll_stop` on the same thread asks `requested`. So does any scope
/// around it.
class StopScope {
 public:
  explicit StopScope(std::function<bool()> requested);
  ~StopScope();
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;

 private:
  friend void poll_stop(std::uint64_t steps);

  std::function<bool()> requested_;
  StopScope* outer_;
  std::uint64_t steps_ = 0;
};

/// Throws Stopped if this thread's scope says so. Call it once for each token, cell, step or term:
/// it asks only once in 1,024 steps, so it costs a few nanoseconds. A longer piece of work counts
/// as a step for each microsecond or so.
void poll_stop(std::uint64_t steps = 1);

}  // namespace baht
