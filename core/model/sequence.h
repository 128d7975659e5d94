// A pulse sequence as its author wrote it: steps in time order, with repeats folded.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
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

using Components = std::array<double, 3>;

/// A toggling frame given directly: evolution under Δ·(field·S), as an interval of its own.
struct Frame {
  Components field{};
  Delay length;
  /// V = s·ε·(signal·S). By default it is the unit vector along the field.
  std::optional<Components> signal;
  /// The field is in Hz and there is no Δ. This must then hold for every stretch of time.
  bool in_hz = false;
  bool operator==(const Frame&) const = default;
};

struct Group;
using Step = std::variant<Pulse, ZRotation, Delay, Frame, Group>;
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
