#include "baht/core/su2/reduction.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <utility>

#include "baht/core/model/stop.h"

namespace baht::su2 {
namespace {

// A few roundings of a double.
constexpr long double kRounding = 2e-15L;

bool negligible(const Triple<long double>& part, long double whole_squared) {
  poll_stop();
  return part.squaredNorm() <= kRounding * kRounding * whole_squared;
}

// Adds a parallel leg to `leg`, and tells whether anything is left.
bool join(Leg& leg, const Leg& other) {
  leg.field += other.field;
  return !negligible(leg.field, other.field.squaredNorm());
}

// Makes a path of one pass out of one whose repeats add nothing new.
void open_repeats(Path& path) {
  const bool stays_put = path.unit.size() == 1 && !path.unit[0].driven() &&
                         same(path.unit[0], path.unit[0].turned(path.turn));
  if (path.repeats > 1 && !path.unit.empty() && !stays_put) return;
  if (stays_put) path.unit[0].field *= static_cast<long double>(path.repeats);
  const Rotation turn = power(path.turn, path.repeats);
  for (const Leg& leg : path.tail) path.unit.push_back(leg.turned(turn));
  path = {.unit = cancelled(path.unit)};
}

// Moves legs from the end to the front for as long as they join there.
Legs take_conjugator(Legs& legs) {
  Legs conjugator;
  std::size_t first = 0;
  while (legs.size() > first + 1 && parallel(legs[first], legs.back())) {
    conjugator.push_back(legs.back());
    legs.pop_back();
    if (!join(legs[first], conjugator.back())) ++first;
  }
  legs.erase(legs.begin(), legs.begin() + static_cast<std::ptrdiff_t>(first));
  std::reverse(conjugator.begin(), conjugator.end());
  return conjugator;
}

// Cuts legs that repeat down to one period, and returns how many there were.
std::size_t take_periods(Legs& legs) {
  const std::size_t size = legs.size();
  for (std::size_t period = 2; period <= size / 2; ++period) {
    if (size % period == 0 && std::equal(legs.begin() + static_cast<std::ptrdiff_t>(period),
                                         legs.end(), legs.begin(), same)) {
      legs.resize(period);
      return size / period;
    }
  }
  return 1;
}

}  // namespace

bool parallel(const Leg& a, const Leg& b) {
  return !a.driven() && !b.driven() &&
         negligible(a.field.cross(b.field), a.field.squaredNorm() * b.field.squaredNorm());
}

bool same(const Leg& a, const Leg& b) {
  return negligible(a.field - b.field, a.field.squaredNorm()) &&
         negligible(a.drive - b.drive, a.drive.squaredNorm());
}

bool is_mirror(const Legs& legs) {
  return std::equal(legs.begin(), legs.end(), legs.rbegin(), [](const Leg& early, const Leg& late) {
    if (!late.driven()) return same(early, late);
    return same(early, {late.undo_drive().turn(late.field), -late.drive});
  });
}

Legs cancelled(const Legs& legs) {
  Legs left;
  for (const Leg& leg : legs) {
    if (leg.field.isZero(0)) continue;
    if (left.empty() || !parallel(left.back(), leg)) {
      left.push_back(leg);
    } else if (!join(left.back(), leg)) {
      left.pop_back();
    }
  }
  return left;
}

Reduction reduce(Path path) {
  Reduction reduction{.full_weight = path.weight()};
  path.unit = cancelled(path.unit);
  path.tail = cancelled(path.tail);
  if (path.tail.empty() && path.turn.isIdentity(0)) {
    reduction.multiple = static_cast<long double>(std::exchange(path.repeats, 1));
  }
  open_repeats(path);
  if (path.repeats == 1) {
    reduction.odd = is_mirror(path.unit);
    reduction.conjugator = take_conjugator(path.unit);
    reduction.multiple *= static_cast<long double>(take_periods(path.unit));
  }
  reduction.core = std::move(path);
  return reduction;
}

}  // namespace baht::su2
