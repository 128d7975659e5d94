// Lets a caller stop the reading and checking of a request, before there is a job to cancel.
#pragma once

#include <functional>

namespace baht {

/// While one exists, `poll_stop` on the same thread asks `requested`. Scopes nest.
class StopScope {
 public:
  explicit StopScope(std::function<bool()> requested);
  ~StopScope();
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;

 private:
  friend void poll_stop();

  std::function<bool()> requested_;
  StopScope* outer_;
  unsigned polls_ = 0;
};

/// Throws Stopped if this thread's scope says so. Call it once for each token, cell, step or term:
/// it asks only at every 1,024th call, so it costs a few nanoseconds.
void poll_stop();

}  // namespace baht
