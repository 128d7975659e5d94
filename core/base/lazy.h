// A value that is too costly to make before a job has been admitted.
#pragma once

#include <mutex>
#include <optional>

namespace baht {

template <class T>
class Lazy {
 public:
  /// The first caller makes the value, and the others wait. If `make` throws, the next one tries.
  template <class Make>
  const T& get(Make&& make) const {
    const std::lock_guard lock(mutex_);
    if (!value_) value_.emplace(make());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
};

}  // namespace baht
