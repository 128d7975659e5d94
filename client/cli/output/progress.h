// A progress bar on standard error, for long work and only on a terminal.
#pragma once

#include <chrono>
#include <string_view>

namespace baht::cli {

class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  /// Shows that this fraction of the work is done, unless the bar was drawn a moment ago. A
  /// `status` of up to 48 characters takes the place of the time left.
  void update(double fraction, std::string_view status = {});

  /// Gets out of the way of a result that is about to be written.
  void yield_to_result();

  /// Leaves the terminal's line empty, until the next update.
  static void erase();

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_draw_;
};

}  // namespace baht::cli
