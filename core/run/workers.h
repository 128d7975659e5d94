// The threads that compute, shared by all jobs.
#pragma once

#include <functional>
#include <memory>

namespace baht {

/// A oneTBB arena. Callers hand it tasks and never compute in it, so a caller that is blocked on
/// its reader holds no core.
class Workers {
 public:
  /// `threads` of 0 means one for each core that this process may use.
  explicit Workers(int threads = 0);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  int threads() const;

  /// Runs `task`, which must not throw, on a worker. Tasks start roughly in the order given.
  void enqueue(std::function<void()> task);

 private:
  struct Arena;
  std::unique_ptr<Arena> arena_;
};

}  // namespace baht
