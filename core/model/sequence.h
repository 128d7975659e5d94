// A pulse sequence as its author wrote it: steps in time order, with repeats folded.
#pragma once

#include <compare>
#include <cstdint>
#include <variant>
#include <vector>

#include "baht/core/model/limits.h"

namespace baht {

/// exp(−iθ(Sx cos φ + Sy sin φ)); x, y, −x and −y are φ = 0°, 90°, 180° and 270°.
struct Pulse {
  double angle_deg = 0;
  double phase_deg = 0;
  bool operator==(const Pulse&) const = default;
  auto operator<=>(const Pulse&) const = default;
};

/// exp(−iθ Sz): a change of phase, which takes no time and has no error.
struct ZRotation {
  double angle_deg = 0;
  bool operator==(const ZRotation&) const = default;
  auto operator<=>(const ZRotation&) const = default;
};

/// Free evolution for taus·τ + seconds.
struct Delay {
  double taus = 0;
  double seconds = 0;
  bool operator==(const Delay&) const = default;
};

struct Group;
using Step = std::variant<Pulse, ZRotation, Delay, Group>;
using Sequence = std::vector<Step>;

/// `steps`, `count` times over.
struct Group {
  Sequence steps;
  std::uint64_t count = 1;
  bool operator==(const Group&) const = default;
};

/// Refuses an empty sequence or group, a count of 0, a number that is not finite, a negative time
/// and a size past `limits`. The message gives the step's path, such as `steps[2].group.count`.
void validate(const Sequence& sequence, const Limits& limits);

}  // namespace baht
