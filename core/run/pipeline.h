// Computes numbered blocks side by side, and collects them in order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stop_token>

#include "baht/core/run/workers.h"

namespace baht {

struct Pipeline {
  std::uint64_t blocks = 0;
  /// The most blocks that are started but not yet collected. Each has a slot below this number to
  /// itself, so a slot's buffers need no lock and serve block after block.
  std::size_t slots = 1;
  /// Where blocks are computed. Null means on the calling thread.
  Workers* workers = nullptr;
  /// On a worker, `poll_stop` heeds the same token.
  std::function<void(std::uint64_t block, std::size_t slot, const std::stop_token&)> compute;
  /// Called on the calling thread, for each block in turn.
  std::function<void(std::uint64_t block, std::size_t slot)> collect;
  /// Called on the calling thread, at the start and then every few milliseconds.
  std::function<void()> tick;
};

/// Any of the three functions ends the run by throwing; a block's exception comes out in its turn.
/// No block is still running when this returns or throws.
void run(const Pipeline& pipeline);

}  // namespace baht
