#include "baht/core/backends/spin_half/magnus/reduction.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <utility>

#include "baht/core/base/stop.h"

namespace baht::spin_half {
namespace {

// A few roundings of a double.
constexpr long double kRounding = 2e-15L;

bool negligible(const Vector3<long double>& part, long double whole_squared) {
  poll_stop();
  return part.squaredNorm() <= kRounding * kRounding * whole_squared;
}

// Adds a parallel frame to `leg`, and tells whether anything is left.
bool join(ToggledFrame& frame, const ToggledFrame& other) {
  frame.field += other.field;
  return !negligible(frame.field, other.field.squaredNorm());
}

// Where further passes only repeat the first, keeps one pass and their number.
void open_repeats(TogglingFrames& toggling) {
  const bool stays_put = toggling.unit.size() == 1 && !toggling.unit[0].driven() &&
                         same(toggling.unit[0], toggling.unit[0].turned(toggling.turn));
  if (toggling.repeats > 1 && !toggling.unit.empty() && !stays_put) return;
  if (stays_put) toggling.unit[0].field *= static_cast<long double>(toggling.repeats);
  const RotationMatrix turn = power(toggling.turn, toggling.repeats);
  for (const ToggledFrame& frame : toggling.tail) toggling.unit.push_back(frame.turned(turn));
  toggling = {.unit = cancelled(toggling.unit)};
}

// Moves frames from the end to the front for as long as they join there.
FrameList take_conjugator(FrameList& frames) {
  FrameList conjugator;
  std::size_t first = 0;
  while (frames.size() > first + 1 && parallel(frames[first], frames.back())) {
    conjugator.push_back(frames.back());
    frames.pop_back();
    if (!join(frames[first], conjugator.back())) ++first;
  }
  frames.erase(frames.begin(), frames.begin() + static_cast<std::ptrdiff_t>(first));
  std::reverse(conjugator.begin(), conjugator.end());
  return conjugator;
}

// Cuts frames that repeat down to one period, and returns how many there were.
std::size_t take_periods(FrameList& frames) {
  const std::size_t size = frames.size();
  for (std::size_t period = 2; period <= size / 2; ++period) {
    if (size % period == 0 && std::equal(frames.begin() + static_cast<std::ptrdiff_t>(period),
                                         frames.end(), frames.begin(), same)) {
      frames.resize(period);
      return size / period;
    }
  }
  return 1;
}

}  // namespace

bool parallel(const ToggledFrame& a, const ToggledFrame& b) {
  return !a.driven() && !b.driven() &&
         negligible(a.field.cross(b.field), a.field.squaredNorm() * b.field.squaredNorm());
}

bool same(const ToggledFrame& a, const ToggledFrame& b) {
  return negligible(a.field - b.field, a.field.squaredNorm()) &&
         negligible(a.drive - b.drive, a.drive.squaredNorm());
}

bool is_mirror(const FrameList& frames) {
  return std::equal(frames.begin(), frames.end(), frames.rbegin(),
                    [](const ToggledFrame& early, const ToggledFrame& late) {
                      if (!late.driven()) return same(early, late);
                      return same(early, {late.undo_drive().turn(late.field), -late.drive});
                    });
}

FrameList cancelled(const FrameList& frames) {
  FrameList left;
  for (const ToggledFrame& frame : frames) {
    if (frame.field.isZero(0)) continue;
    if (left.empty() || !parallel(left.back(), frame)) {
      left.push_back(frame);
    } else if (!join(left.back(), frame)) {
      left.pop_back();
    }
  }
  return left;
}

ReducedFrames reduce(TogglingFrames toggling) {
  ReducedFrames reduction{.full_weight = toggling.weight()};
  toggling.unit = cancelled(toggling.unit);
  toggling.tail = cancelled(toggling.tail);
  if (toggling.tail.empty() && toggling.turn.isIdentity(0)) {
    reduction.multiple = static_cast<long double>(std::exchange(toggling.repeats, 1));
  }
  open_repeats(toggling);
  if (toggling.repeats == 1) {
    reduction.odd = is_mirror(toggling.unit);
    reduction.conjugator = take_conjugator(toggling.unit);
    reduction.multiple *= static_cast<long double>(take_periods(toggling.unit));
  }
  reduction.core = std::move(toggling);
  return reduction;
}

}  // namespace baht::spin_half
