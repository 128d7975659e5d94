#include "baht/core/su2/symmetry.h"

#include <algorithm>

namespace baht::su2 {
namespace {

// The whole path if it is short. Otherwise its first and last two passes, which show the same
// symmetries, since every joint between two passes looks alike.
Legs representative(const Path& path) {
  constexpr std::uint64_t kMostLegs = 10'000;
  const bool whole = path.repeats <= 4 ||
                     (!path.turn.isIdentity(0) && path.repeats <= kMostLegs / path.unit.size());
  Legs legs;
  for (std::uint64_t pass = 0; pass <= path.repeats; ++pass) {
    if (!whole && pass == 2) pass = path.repeats - 2;
    const Rotation turn = power(path.turn, pass);
    for (const Leg& leg : pass < path.repeats ? path.unit : path.tail)
      legs.push_back(leg.turned(turn));
  }
  return legs;
}

bool opposite(const Leg& a, const Leg& b) { return parallel(a, b) && a.field.dot(b.field) < 0; }

// Neighbours that point the same way become one. Legs with no field commute with all, and go.
Legs merged(const Legs& legs) {
  Legs left;
  for (const Leg& leg : legs) {
    if (leg.field.isZero(0)) continue;
    if (!left.empty() && parallel(left.back(), leg) && !opposite(left.back(), leg)) {
      left.back().field += leg.field;
    } else {
      left.push_back(leg);
    }
  }
  return left;
}

// Along one axis, the phase runs up and down. The legs pair off if it comes back to where it began,
// and every leg reaches one level: the start, or any level if the legs form a ring.
bool pairs_off(Legs::const_iterator first, Legs::const_iterator last, bool ring) {
  const Triple<long double> axis = first->field.normalized();
  long double phase = 0;
  long double lowest = ring ? -HUGE_VALL : 0;
  long double highest = ring ? HUGE_VALL : 0;
  long double total = 0;
  for (auto leg = first; leg != last; ++leg) {
    const long double next = phase + axis.dot(leg->field);
    lowest = std::max(lowest, std::min(phase, next));
    highest = std::min(highest, std::max(phase, next));
    total += std::abs(next - phase);
    phase = next;
  }
  const long double rounding = 1e-14L * total;
  return std::abs(phase) <= rounding && lowest <= highest + rounding;
}

bool is_rapid_echo(Legs legs) {
  const auto turns = [](const Leg& a, const Leg& b) { return !parallel(a, b); };
  // No pair spans a change of axis, so the cyclic shift may as well start at one.
  const auto change = std::adjacent_find(legs.begin(), legs.end(), turns);
  if (change == legs.end()) {
    if (legs.size() > 1 && !opposite(legs.front(), legs.back())) {
      legs.front().field += legs.back().field;
      legs.pop_back();
    }
    return legs.empty() || pairs_off(legs.begin(), legs.end(), true);
  }
  std::rotate(legs.begin(), change + 1, legs.end());
  legs = merged(legs);
  for (auto first = legs.cbegin(); first != legs.cend();) {
    const auto last =
        std::find_if(first, legs.cend(), [&](const Leg& leg) { return turns(*first, leg); });
    if (!pairs_off(first, last, false)) return false;
    first = last;
  }
  return true;
}

}  // namespace

Symmetries find_symmetries(const Path& path, const Reduction& reduction) {
  const Legs legs = merged(representative(path));
  const bool rapid_echo = std::ranges::none_of(legs, &Leg::driven) && is_rapid_echo(legs);
  return {.commuting = std::all_of(legs.begin(), legs.end(),
                                   [&](const Leg& leg) { return parallel(leg, legs[0]); }),
          .rapid_echo = rapid_echo,
          .nested_echo = rapid_echo || reduction.core.unit.empty(),
          .mirror = is_mirror(legs)};
}

std::string to_text(const Symmetries& symmetries) {
  std::string text;
  if (symmetries.commuting) text += "+commuting";
  if (symmetries.rapid_echo) text += "+rapid-echo";
  if (symmetries.nested_echo) text += "+nested-echo";
  if (symmetries.mirror) text += "+mirror";
  return text.empty() ? "none" : text.substr(1);
}

}  // namespace baht::su2
