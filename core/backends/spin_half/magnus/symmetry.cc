#include "baht/core/backends/spin_half/magnus/symmetry.h"

#include <algorithm>

namespace baht::spin_half {
namespace {

// All the frames if they are few. Otherwise the first and last two passes, which show the same
// symmetries, since every joint between two passes looks alike.
FrameList representative(const TogglingFrames& toggling) {
  constexpr std::uint64_t kMostLegs = 10'000;
  const bool whole =
      toggling.repeats <= 4 ||
      (!toggling.turn.isIdentity(0) && toggling.repeats <= kMostLegs / toggling.unit.size());
  FrameList frames;
  for (std::uint64_t pass = 0; pass <= toggling.repeats; ++pass) {
    if (!whole && pass == 2) pass = toggling.repeats - 2;
    const RotationMatrix turn = power(toggling.turn, pass);
    for (const ToggledFrame& frame : pass < toggling.repeats ? toggling.unit : toggling.tail)
      frames.push_back(frame.turned(turn));
  }
  return frames;
}

bool opposite(const ToggledFrame& a, const ToggledFrame& b) {
  return parallel(a, b) && a.field.dot(b.field) < 0;
}

// Neighbours that point the same way become one. Frames with no field commute with all, so they are
// left out.
FrameList merged(const FrameList& frames) {
  FrameList left;
  for (const ToggledFrame& frame : frames) {
    if (frame.field.isZero(0)) continue;
    if (!left.empty() && parallel(left.back(), frame) && !opposite(left.back(), frame)) {
      left.back().field += frame.field;
    } else {
      left.push_back(frame);
    }
  }
  return left;
}

// Along one axis, the phase runs up and down. The frames pair off if it comes back to where it
// began, and every frame reaches one level: the start, or any level if the frames form a ring.
bool pairs_off(FrameList::const_iterator first, FrameList::const_iterator last, bool ring) {
  const Vector3<long double> axis = first->field.normalized();
  long double phase = 0;
  long double lowest = ring ? -HUGE_VALL : 0;
  long double highest = ring ? HUGE_VALL : 0;
  long double total = 0;
  for (auto frame = first; frame != last; ++frame) {
    const long double next = phase + axis.dot(frame->field);
    lowest = std::max(lowest, std::min(phase, next));
    highest = std::min(highest, std::max(phase, next));
    total += std::abs(next - phase);
    phase = next;
  }
  const long double rounding = 1e-14L * total;
  return std::abs(phase) <= rounding && lowest <= highest + rounding;
}

bool is_rapid_echo(FrameList frames) {
  const auto turns = [](const ToggledFrame& a, const ToggledFrame& b) { return !parallel(a, b); };
  // No pair spans a change of axis, so the cyclic shift may as well start at one.
  const auto change = std::adjacent_find(frames.begin(), frames.end(), turns);
  if (change == frames.end()) {
    if (frames.size() > 1 && !opposite(frames.front(), frames.back())) {
      frames.front().field += frames.back().field;
      frames.pop_back();
    }
    return frames.empty() || pairs_off(frames.begin(), frames.end(), true);
  }
  std::rotate(frames.begin(), change + 1, frames.end());
  frames = merged(frames);
  for (auto first = frames.cbegin(); first != frames.cend();) {
    const auto last = std::find_if(first, frames.cend(),
                                   [&](const ToggledFrame& frame) { return turns(*first, frame); });
    if (!pairs_off(first, last, false)) return false;
    first = last;
  }
  return true;
}

}  // namespace

Symmetries find_symmetries(const TogglingFrames& toggling, const ReducedFrames& reduction) {
  const FrameList frames = merged(representative(toggling));
  const bool rapid_echo =
      std::ranges::none_of(frames, &ToggledFrame::driven) && is_rapid_echo(frames);
  return {.commuting =
              std::all_of(frames.begin(), frames.end(),
                          [&](const ToggledFrame& frame) { return parallel(frame, frames[0]); }),
          .rapid_echo = rapid_echo,
          .nested_echo = rapid_echo || reduction.core.unit.empty(),
          .mirror = is_mirror(frames)};
}

}  // namespace baht::spin_half
