// How long a call pauses before it tries again, and when it gives up.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>
#include <random>

namespace baht::client {

class Backoff {
 public:
  using Time = std::chrono::milliseconds;

  /// The next pause, or nothing if all of them would add up to more than `patience`. It is what
  /// the server `asked` for, plus a random time that doubles with each try, so that clients that
  /// failed together do not come back together.
  std::optional<Time> next(Time patience, Time asked) {
    if (paused_ >= patience || asked > patience - paused_) return std::nullopt;
    std::random_device random;
    const Time extra(std::uniform_int_distribution(step_.count() / 2, step_.count())(random));
    const Time pause = asked + std::min(extra, patience - paused_ - asked);
    paused_ += pause;
    step_ = std::min(2 * step_, kLongestStep);
    return pause;
  }

 private:
  static constexpr Time kLongestStep{2000};
  Time step_{50};
  Time paused_{0};
};

}  // namespace baht::client
