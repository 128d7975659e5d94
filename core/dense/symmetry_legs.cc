#include "baht/core/dense/symmetry_legs.h"

#include <algorithm>
#include <cmath>

#include "baht/core/model/stop.h"

namespace baht::dense {
namespace {

Leg reversed(Leg leg) {
  std::swap(leg.start, leg.end);
  leg.turn = -leg.turn;
  return leg;
}

class Comparison {
 public:
  explicit Comparison(double tolerance) : tolerance_(tolerance) {}

  bool equal(const Print& a, const Print& b) const {
    poll_stop();
    return (a - b).norm() <= tolerance_ * a.norm();
  }
  bool same(const Leg& a, const Leg& b) const {
    return equal(a.start, b.start) && equal(a.turn, b.turn);
  }

  // The multiple of `a` that `b` is, or 0. A curved leg only has its inverse, at −1.
  double ratio(const Leg& a, const Leg& b) const {
    if (!a.straight() || !b.straight())
      return equal(a.end, -b.start) && equal(a.turn, -b.turn) ? -1 : 0;
    const double multiple = a.start.dot(b.start) / a.start.squaredNorm();
    return equal(b.start, multiple * a.start) ? multiple : 0;
  }

  // Adds a multiple of a leg to itself, and tells whether anything is left.
  bool join(Leg& leg, double multiple) const {
    leg.start *= 1 + multiple;
    leg.end *= 1 + multiple;
    leg.weight *= 1 + multiple;
    return std::abs(1 + multiple) > tolerance_;
  }

  // Neighbours that point the same way, or that are parts of one curve, become one.
  std::vector<Leg> merged(const std::vector<Leg>& legs) const {
    std::vector<Leg> left;
    for (const Leg& leg : legs) {
      if (left.empty() || !continues(left.back(), leg)) {
        left.push_back(leg);
      } else if (leg.straight()) {
        join(left.back(), ratio(left.back(), leg));
      } else {
        Leg& curve = left.back();
        curve.start *= 1 + leg.seconds / curve.seconds;
        curve.end = leg.end * (1 + curve.seconds / leg.seconds);
        curve.turn += leg.turn;
        curve.seconds += leg.seconds;
      }
    }
    return left;
  }

 private:
  bool continues(const Leg& a, const Leg& b) const {
    if (a.straight() || b.straight()) return ratio(a, b) > 0;
    const double longer = b.seconds / a.seconds;
    return equal(a.end * longer, b.start) && equal(a.turn * longer, b.turn);
  }

  double tolerance_;
};

}  // namespace

bool is_mirror(const Legs& legs) {
  const Comparison compare(legs.tolerance);
  const std::vector<Leg> merged = compare.merged(legs.legs);
  return std::equal(merged.begin(), merged.end(), merged.rbegin(),
                    [&](const Leg& a, const Leg& b) { return compare.same(a, reversed(b)); });
}

// Round the ring of legs, each gives a part to the pair before it and the rest to the pair after.
// If the first gives x, every later part is a constant plus or minus x, and none may be negative.
bool is_rapid_echo(const Legs& legs) {
  if (!std::ranges::all_of(legs.legs, &Leg::straight)) return false;
  const Comparison compare(legs.tolerance);
  std::vector<Leg> ring = compare.merged(legs.legs);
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
  const double rounding = legs.tolerance * total;
  if (sign > 0) return std::abs(constant) <= rounding && least <= most + rounding;
  return least <= constant / 2 + rounding && constant / 2 <= most + rounding;
}

Reduction reduce(const Legs& legs) {
  const Comparison compare(legs.tolerance);
  Reduction reduction;
  std::vector<Leg>& core = reduction.core;
  for (const Leg& leg : legs.legs) {
    const double multiple = core.empty() ? 0 : compare.ratio(core.back(), leg);
    if (multiple == 0) {
      core.push_back(leg);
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
  const auto same = [&](const Leg& a, const Leg& b) { return compare.same(a, b); };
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
