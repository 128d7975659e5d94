#include "baht/core/backends/dense/magnus/fingerprints.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/stop.h"

namespace baht::dense {
namespace {

FingerprintedFrame reversed(FingerprintedFrame frame) {
  std::swap(frame.start, frame.end);
  frame.turn = -frame.turn;
  return frame;
}

class Comparison {
 public:
  explicit Comparison(double tolerance) : tolerance_(tolerance) {}

  bool equal(const Fingerprint& a, const Fingerprint& b) const {
    poll_stop();
    return (a - b).norm() <= tolerance_ * a.norm();
  }
  bool same(const FingerprintedFrame& a, const FingerprintedFrame& b) const {
    return equal(a.start, b.start) && equal(a.turn, b.turn);
  }

  // The multiple of `a` that `b` is, or 0. A curved frame only has its inverse, at −1.
  double ratio(const FingerprintedFrame& a, const FingerprintedFrame& b) const {
    if (!a.straight() || !b.straight())
      return equal(a.end, -b.start) && equal(a.turn, -b.turn) ? -1 : 0;
    const double multiple = a.start.dot(b.start) / a.start.squaredNorm();
    return equal(b.start, multiple * a.start) ? multiple : 0;
  }

  // Adds a multiple of a frame to itself, and tells whether anything is left.
  bool join(FingerprintedFrame& frame, double multiple) const {
    frame.start *= 1 + multiple;
    frame.end *= 1 + multiple;
    frame.weight *= 1 + multiple;
    return std::abs(1 + multiple) > tolerance_;
  }

  // Neighbours that point the same way, or that are parts of one curve, become one.
  std::vector<FingerprintedFrame> merged(const std::vector<FingerprintedFrame>& frames) const {
    std::vector<FingerprintedFrame> left;
    for (const FingerprintedFrame& frame : frames) {
      if (left.empty() || !continues(left.back(), frame)) {
        left.push_back(frame);
      } else if (frame.straight()) {
        join(left.back(), ratio(left.back(), frame));
      } else {
        FingerprintedFrame& curve = left.back();
        curve.start *= 1 + frame.seconds / curve.seconds;
        curve.end = frame.end * (1 + curve.seconds / frame.seconds);
        curve.turn += frame.turn;
        curve.seconds += frame.seconds;
      }
    }
    return left;
  }

 private:
  bool continues(const FingerprintedFrame& a, const FingerprintedFrame& b) const {
    if (a.straight() || b.straight()) return ratio(a, b) > 0;
    const double longer = b.seconds / a.seconds;
    return equal(a.end * longer, b.start) && equal(a.turn * longer, b.turn);
  }

  double tolerance_;
};

}  // namespace

bool is_mirror(const FingerprintedFrames& frames) {
  const Comparison compare(frames.tolerance);
  const std::vector<FingerprintedFrame> merged = compare.merged(frames.frames);
  return std::equal(merged.begin(), merged.end(), merged.rbegin(),
                    [&](const FingerprintedFrame& a, const FingerprintedFrame& b) {
                      return compare.same(a, reversed(b));
                    });
}

// Round the ring of frames, each gives a part to the pair before it and the rest to the pair after.
// If the first gives x, every later part is a constant plus or minus x, and none may be negative.
bool is_rapid_echo(const FingerprintedFrames& frames) {
  if (!std::ranges::all_of(frames.frames, &FingerprintedFrame::straight)) return false;
  const Comparison compare(frames.tolerance);
  std::vector<FingerprintedFrame> ring = compare.merged(frames.frames);
  if (const double multiple = ring.size() > 1 ? compare.ratio(ring.front(), ring.back()) : 0;
      multiple > 0) {
    compare.join(ring.front(), multiple);
    ring.pop_back();
  }
  double least = 0;
  double most = HUGE_VAL;
  double constant = 0;
  double sign = 1;
  double total = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    total += ring[i].start.norm();
    constant = ring[i].start.norm() - constant;
    sign = -sign;
    const bool must_vanish = compare.ratio(ring[i], ring[(i + 1) % ring.size()]) >= 0;
    if (sign > 0 || must_vanish) least = std::max(least, -sign * constant);
    if (sign < 0 || must_vanish) most = std::min(most, -sign * constant);
  }
  // The last part is x again.
  const double rounding = frames.tolerance * total;
  if (sign > 0) return std::abs(constant) <= rounding && least <= most + rounding;
  return least <= constant / 2 + rounding && constant / 2 <= most + rounding;
}

ReducedFingerprints reduce(const FingerprintedFrames& frames) {
  const Comparison compare(frames.tolerance);
  ReducedFingerprints reduction;
  std::vector<FingerprintedFrame>& core = reduction.core;
  for (const FingerprintedFrame& frame : frames.frames) {
    const double multiple = core.empty() ? 0 : compare.ratio(core.back(), frame);
    if (multiple == 0) {
      core.push_back(frame);
    } else if (!compare.join(core.back(), multiple)) {
      core.pop_back();
    }
  }
  std::size_t first = 0;
  while (core.size() > first + 1) {
    const double multiple = compare.ratio(reversed(core[first]), reversed(core.back()));
    if (multiple == 0) break;
    reduction.conjugator.push_back(core.back());
    core.pop_back();
    if (!compare.join(core[first], multiple)) ++first;
  }
  core.erase(core.begin(), core.begin() + static_cast<std::ptrdiff_t>(first));
  std::ranges::reverse(reduction.conjugator);
  const auto same = [&](const FingerprintedFrame& a, const FingerprintedFrame& b) {
    return compare.same(a, b);
  };
  for (std::size_t period = 1; period <= core.size() / 2; ++period) {
    if (core.size() % period != 0 || !std::equal(core.begin() + static_cast<std::ptrdiff_t>(period),
                                                 core.end(), core.begin(), same)) {
      continue;
    }
    reduction.periods = core.size() / period;
    core.resize(period);
    break;
  }
  return reduction;
}

}  // namespace baht::dense
