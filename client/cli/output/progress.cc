#include "baht/cli/output/progress.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <string>
#include <string_view>

namespace baht::cli {
namespace {

constexpr auto kQuietStart = std::chrono::milliseconds(400);
constexpr auto kRedrawInterval = std::chrono::milliseconds(100);
constexpr int kBarWidth = 24;

/// Shared with the signal handler.
std::atomic<bool> on_screen = false;

/// Safe in a signal handler. A bar that cannot be drawn is no reason to stop the work.
void draw(std::string_view text) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

void erase_and_end(int signal) {
  ProgressBar::erase();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

bool can_draw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string rough_time(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

ProgressBar::ProgressBar() : enabled_(can_draw()), next_draw_(start_ + kQuietStart) {
  if (!enabled_) return;
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, erase_and_end) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void ProgressBar::update(double fraction, std::string_view status) {
  const auto now = Clock::now();
  if (!enabled_ || now < next_draw_ || !(fraction >= 0 && fraction < 1)) return;
  next_draw_ = now + kRedrawInterval;
  const std::string bar(static_cast<std::size_t>(fraction * kBarWidth), '#');
  std::string line =
      fmt::format("\r[{:.<{}}] {:2.0f}%", bar, kBarWidth, std::floor(100 * fraction));
  if (!status.empty()) {
    line.append(", ").append(status);
  } else if (fraction > 0) {
    const double elapsed = std::chrono::duration<double>(now - start_).count();
    line += ", " + rough_time(elapsed * (1 - fraction) / fraction) + " left";
  }
  on_screen = true;
  draw(line + "\x1b[K");
}

void ProgressBar::yield_to_result() {
  struct stat output {};
  if (!enabled_ || fstat(STDOUT_FILENO, &output) != 0) return;
  // The reader of a pipe may print to the terminal at any moment from now on.
  if (S_ISFIFO(output.st_mode) || S_ISSOCK(output.st_mode)) enabled_ = false;
  if (!enabled_ || isatty(STDOUT_FILENO) != 0) erase();
}

void ProgressBar::erase() {
  if (on_screen.exchange(false)) draw("\r\x1b[K");
}

}  // namespace baht::cli
