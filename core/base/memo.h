// Remembers the results of a pure function, within a budget of memory.
#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace baht {

/// Any thread may call it. When it is full it starts afresh, which changes no result.
template <class Key, class Value>
class Memo {
 public:
  explicit Memo(std::size_t capacity) : capacity_(capacity) {}

  /// `make` runs with no lock held, so it may ask for other keys.
  template <class Make>
  std::shared_ptr<const Value> get(const Key& key, Make&& make) const {
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = known_.find(key); found != known_.end()) return found->second;
    }
    auto value = std::make_shared<const Value>(make());
    const std::lock_guard lock(mutex_);
    if (known_.size() >= capacity_) known_.clear();
    known_.emplace(key, value);
    return value;
  }

 private:
  std::size_t capacity_;
  mutable std::mutex mutex_;
  mutable std::map<Key, std::shared_ptr<const Value>> known_;
};

}  // namespace baht
