// A sequence compiled for the kernels: every rule about intervals and signs is already applied.
//
// Repeats stay folded. A program is a list of passages, each a list of operations, and an operation
// either does one element or loops over an earlier passage. The last passage is the cycle.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht {

/// A time of units·u + seconds. The unit u differs from point to point: it is tau or, in a sequence
/// without tau, the factor by which the delays are scaled.
struct Span {
  double units = 0;
  double seconds = 0;

  Span operator+(const Span& other) const { return {units + other.units, seconds + other.seconds}; }
  Span operator*(double factor) const { return {units * factor, seconds * factor}; }
  bool operator==(const Span&) const = default;
  auto operator<=>(const Span&) const = default;
};

/// Free evolution.
struct Wait {
  Span length;
  bool operator==(const Wait&) const = default;
  auto operator<=>(const Wait&) const = default;
};

/// Evolution under (Δ·field + s·ε·signal)·S.
struct Tilt {
  Span length;
  Components field{};
  Components signal{};
  bool operator==(const Tilt&) const = default;
  auto operator<=>(const Tilt&) const = default;
};

using Element = std::variant<Pulse, ZRotation, Wait, Tilt>;

/// The stretch of time that an element is, if it is one, in the general form.
std::optional<Tilt> stretch_of(const Element& element);

struct Operation {
  /// An element's index, or a passage's if `passes` is not 0.
  std::uint32_t index = 0;
  /// The signal's sign, relative to the sign with which the passage was entered.
  int sign = 1;
  std::uint64_t passes = 0;
};

struct Passage {
  std::vector<Operation> operations;
  /// Whether the next pass starts with the opposite sign.
  bool flips = false;
  Span length;
  /// The number of elements that one pass runs.
  double unfolded = 0;
};

struct Program {
  /// Each distinct element once, so that kernels can tabulate them.
  std::vector<Element> elements;
  std::vector<Passage> passages;
  /// How often the cycle runs in each repeat: the count of a group that is the whole sequence.
  std::uint64_t cycles = 1;
  /// The most often that any step runs in each repeat.
  double most_passes = 1;
  bool uses_tau = false;
  /// The fields are in Hz, so Δ is 1.
  bool in_hz = false;
  /// The lengths of the longest field and the longest signal.
  double most_field = 0;
  double most_signal = 0;

  const Passage& cycle() const { return passages.back(); }
  /// The number of operations in all passages, which is what a folded evaluation costs.
  std::size_t operations() const;
};

/// Validates and compiles.
Program compile(const Sequence& sequence, const Signal& signal, const Limits& limits);

/// Calls `visit(element index, sign)` for each element of one pass, in time order.
template <class Visit>
void unfold(const Program& program, const Passage& passage, int sign, Visit&& visit) {
  for (const Operation& operation : passage.operations) {
    int inner = sign * operation.sign;
    if (operation.passes == 0) visit(operation.index, inner);
    for (std::uint64_t pass = 0; pass < operation.passes; ++pass) {
      const Passage& body = program.passages[operation.index];
      unfold(program, body, inner, visit);
      if (body.flips) inner = -inner;
    }
  }
}

}  // namespace baht
