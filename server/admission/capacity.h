// What one server takes on: the size of a request, and how many are served at once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "baht/core/base/limits.h"

namespace baht::server {

struct Capacity {
  Limits limits;
  std::uint64_t request_bytes = 64 << 20;
  /// A request's estimated time on one core.
  std::uint64_t work_seconds = 1'000'000;
  /// The estimated memory of all running calls together, and so of any one. 0 means half of what
  /// this process may use.
  std::uint64_t memory_bytes = 0;
  /// Calls in the server at once, of any size and in any state.
  std::uint64_t calls = 256;
  /// Of those, the large ones that compute, and that wait for their turn.
  std::uint64_t running = 16;
  std::uint64_t waiting = 64;
  /// How long a call may hold its place while its client reads nothing.
  std::uint64_t stall_seconds = 300;

  /// What one transport may hold of requests, which arrive before their memory can be reserved.
  std::uint64_t upload_bytes() const {
    return std::max(memory_bytes / 2, 2 * request_bytes + (32 << 20));
  }
};

/// One number of a Capacity, for the flags, the Info RPC and the docs.
struct Limit {
  /// Such as "max_request_bytes", whose flag is --max-request-bytes.
  std::string_view name;
  std::string_view meaning;
  std::uint64_t* value;
  /// What it may be set to.
  std::uint64_t least;
  std::uint64_t most;
};

/// Every number of `capacity`, pointing into it.
std::vector<Limit> list_limits(Capacity& capacity);

}  // namespace baht::server
