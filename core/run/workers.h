// The threads that compute, shared by all jobs.
#pragma once

#include <functional>
#include <memory>

namespace baht {

/// A oneTBB arena. Callers hand it tasks and never compute in it, so a caller that is blocked on
/// its reader holds no core.
class Workers {
 public:
  /// In the background, workers give way at once to threads that answer small requests.
  enum class Priority { kNormal, kBackground };

  /// `threads` of 0 means one for each core that this process may use.
  explicit Workers(int threads = 0, Priority priority = Priority::kNormal);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  int threads() const;
  /// Whether a new task would have to wait.
  bool busy() const;

  /// Runs `task`, which must not throw, on a worker. Tasks start roughly in the order given.
  void enqueue(std::function<void()> task);

 private:
  struct Arena;
  std::unique_ptr<Arena> arena_;
};

}  // namespace baht
