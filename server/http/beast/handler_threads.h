// The threads on which HTTP handlers run.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace baht::server {

/// A handler may compute for hours, so a task that finds no idle thread starts one.
class HandlerThreads {
 public:
  /// Throws std::system_error if not even the first thread can start.
  explicit HandlerThreads(std::size_t most);
  /// Waits for every task.
  ~HandlerThreads();

  /// `task` must not throw.
  void run(std::function<void()> task);

 private:
  void start_thread();
  void work();

  const std::size_t most_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> tasks_;
  std::size_t idle_ = 0;
  bool stopping_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace baht::server
