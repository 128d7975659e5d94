// Converting a large request from JSON takes time and memory before anything is known of its cost.
// Calls do such work one at a time.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <mutex>

#include "baht/core/model/error.h"

namespace baht::server {

/// A request of up to this size is read in a few milliseconds and megabytes.
inline constexpr std::size_t kLightBytes = 256 << 10;

/// Locks `turn`, or throws Stopped once the caller is `gone`.
inline void lock_unless_gone(std::unique_lock<std::timed_mutex>& turn,
                             const std::function<bool()>& gone) {
  while (!turn.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(25))) {
    if (gone()) throw Stopped();
  }
}

}  // namespace baht::server
