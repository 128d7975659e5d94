// A pulse sequence as its author wrote it: steps in time order, with repeats folded.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "baht/core/base/limits.h"
#include "baht/core/model/matrix.h"

namespace baht {

/// exp(−iθ(Sx cos φ + Sy sin φ)); x, y, −x and −y are φ = 0°, 90°, 180° and 270°.
struct Pulse {
  double angle_deg = 0;
  double phase_deg = 0;
  /// One of the system's channels, or empty for the driven spins.
  std::string channel;
  /// Set in the catalogue's sequences, which are cycles even if they open and close with pulses.
  bool from_catalogue = false;
  /// Where a pulse came from is not compared.
  bool operator==(const Pulse& other) const {
    return angle_deg == other.angle_deg && phase_deg == other.phase_deg && channel == other.channel;
  }
};

/// exp(−iθ Sz): a change of phase, which takes no time and has no error.
struct ZRotation {
  double angle_deg = 0;
  std::string channel;
  bool operator==(const ZRotation&) const = default;
};

/// Free evolution for taus·τ + seconds.
struct Delay {
  double taus = 0;
  double seconds = 0;
  bool operator==(const Delay&) const = default;
};

/// Evolution under H₀ + rabi·(Sx cos φ + Sy sin φ) + z·Sz. With a Rabi frequency it is a pulse.
struct Segment {
  Delay length;
  double rabi_hz = 0;
  double phase_deg = 0;
  /// Part of the control, not of H₀.
  double z_hz = 0;
  std::string channel;
  bool operator==(const Segment&) const = default;
};

/// A pulse that takes no time and has no error.
struct Unitary {
  Matrix matrix;
  bool operator==(const Unitary&) const = default;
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
  /// The s that a table of frames was written with. Only whole tables have it, outside any group.
  std::optional<int> sign;
  bool operator==(const Frame&) const = default;
};

/// The frame's own signal, or else the default.
Components signal_of(const Frame& frame);

struct Group;
using Step = std::variant<Pulse, ZRotation, Delay, Frame, Segment, Unitary, Group>;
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

/// The same for one step, whose path starts at its kind, as in `delay.taus`.
void validate_step(const Step& step, const Limits& limits);

}  // namespace baht
