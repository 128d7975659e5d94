#include "baht/server/http/beast/handler_threads.h"

#include <system_error>
#include <utility>

namespace baht::server {

HandlerThreads::HandlerThreads(std::size_t most) : most_(most) {
  const std::lock_guard lock(mutex_);
  start_thread();
}

HandlerThreads::~HandlerThreads() {
  const std::lock_guard lock(mutex_);
  stopping_ = true;
  changed_.notify_all();
}

void HandlerThreads::run(std::function<void()> task) {
  std::unique_lock lock(mutex_);
  tasks_.push_back(std::move(task));
  if (tasks_.size() > idle_ && threads_.size() < most_) {
    try {
      start_thread();
    } catch (const std::system_error&) {
      // The task waits for one of the threads that there are.
    }
  }
  lock.unlock();
  changed_.notify_one();
}

void HandlerThreads::start_thread() {
  threads_.emplace_back([this] { work(); });
  ++idle_;
}

void HandlerThreads::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return stopping_ || !tasks_.empty(); });
    if (tasks_.empty()) return;
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    --idle_;
    lock.unlock();
    std::exchange(task, nullptr)();
    lock.lock();
    ++idle_;
  }
}

}  // namespace baht::server
