// A sequence compiled for the kernels: every rule about intervals and signs is already applied.
//
// Repeats stay folded. A program is a list of loop bodies, each a list of operations, and an
// operation either does one element or loops over an earlier loop body. The last loop body is the
// cycle.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht {

/// A time of units·u + seconds + turns/Ω. The unit u differs from point to point: it is tau or, in
/// a sequence without tau, the factor by which the delays are scaled. Ω is the Rabi frequency.
struct Duration {
  double units = 0;
  double seconds = 0;
  double turns = 0;

  Duration operator+(const Duration& other) const {
    return {units + other.units, seconds + other.seconds, turns + other.turns};
  }
  Duration operator*(double factor) const {
    return {units * factor, seconds * factor, turns * factor};
  }
  bool operator==(const Duration&) const = default;
  auto operator<=>(const Duration&) const = default;
};

/// Free evolution under H₀ + V.
struct Wait {
  Duration length;
  bool operator==(const Wait&) const = default;
  auto operator<=>(const Wait&) const = default;
};

/// An angle about the axis at `phase_deg` in the xy plane, and one about z, turned at the same
/// time.
struct Rotation {
  double angle_deg = 0;
  double phase_deg = 0;
  double z_deg = 0;
  /// 0 for the driven spins, or 1 plus the index of a system's channel.
  std::uint32_t channel = 0;
  bool operator==(const Rotation&) const = default;
  auto operator<=>(const Rotation&) const = default;
};

/// Evolution under H₀ + V and a constant control. Its length is 0 for an ideal pulse with an error.
struct Evolution {
  Duration length;
  /// What the control turns whatever the length. The angle error scales its xy part.
  Rotation turn;
  /// What it turns besides: a Rabi frequency at the same phase, and a field along z.
  double rabi_hz = 0;
  double z_hz = 0;
  /// For frames given directly, H₀ + V = (Δ·field + s·ε·signal)·S.
  Components field{0, 0, 1};
  Components signal{0, 0, 1};
  bool is_frame = false;

  bool is_pulse() const { return turn.angle_deg != 0 || rabi_hz != 0; }
  bool operator==(const Evolution&) const = default;
  auto operator<=>(const Evolution&) const = default;
};

/// An index into the program's unitaries.
struct Gate {
  std::uint32_t index = 0;
  bool operator==(const Gate&) const = default;
  auto operator<=>(const Gate&) const = default;
};

/// A Rotation by itself takes no time, and is the same at every point.
using Element = std::variant<Rotation, Gate, Wait, Evolution>;

/// A Wait or an Evolution in the general form, and nothing for the others.
std::optional<Evolution> evolution_of(const Element& element);

struct Operation {
  /// An element's index, or a loop body's if `passes` is not 0.
  std::uint32_t index = 0;
  /// The signal's sign, relative to the sign with which the loop body was entered.
  int sign = 1;
  std::uint64_t passes = 0;
};

struct LoopBody {
  std::vector<Operation> operations;
  /// Whether the next pass starts with the opposite sign.
  bool flips = false;
  Duration length;
  /// The number of elements that one pass runs.
  double unfolded = 0;
};

/// What centre spacing did with the pulses at a sequence's ends.
enum class Ends {
  /// There are none that take time, or the delays are gaps.
  kImmaterial,
  /// The last and the first are one group.
  kCycle,
  /// Each took half its width from its one neighbour.
  kShot,
};

struct Program {
  /// Each distinct element once, so that kernels can tabulate them.
  std::vector<Element> elements;
  std::vector<LoopBody> passages;
  /// Each has the system's dimension. Whether it is unitary is for the kernel to check.
  std::vector<Matrix> unitaries;
  /// How often the cycle runs in each repeat: the count of a group that is the whole sequence.
  std::uint64_t cycles = 1;
  /// The most often that any step runs in each repeat.
  double most_passes = 1;
  bool uses_tau = false;
  /// Whether every time is a multiple of the unit. Only then can the duration be 0.
  bool all_in_units = true;
  /// Whether any element is a frame given directly.
  bool has_frames = false;
  /// The fields are in Hz, so Δ is 1.
  bool in_hz = false;
  /// The lengths of the longest field and the longest signal.
  double most_field = 0;
  double most_signal = 0;
  Ends ends = Ends::kImmaterial;

  const LoopBody& cycle() const { return passages.back(); }
  /// The number of operations in all loop bodies, which is what a folded evaluation costs.
  std::size_t operations() const;
};

/// Calls `visit(element index, sign)` for each element of one pass, in time order.
template <class Visit>
void unfold(const Program& program, const LoopBody& passage, int sign, Visit&& visit) {
  for (const Operation& operation : passage.operations) {
    int inner = sign * operation.sign;
    if (operation.passes == 0) visit(operation.index, inner);
    for (std::uint64_t pass = 0; pass < operation.passes; ++pass) {
      const LoopBody& body = program.passages[operation.index];
      unfold(program, body, inner, visit);
      if (body.flips) inner = -inner;
    }
  }
}

/// The same for pass number `cycle`, from 0, of the program's cycle.
template <class Visit>
void unfold_cycle(const Program& program, std::uint64_t cycle, Visit&& visit) {
  unfold(program, program.cycle(), program.cycle().flips && cycle % 2 == 1 ? -1 : 1, visit);
}

}  // namespace baht
