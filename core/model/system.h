// The spins, their static Hamiltonian and their drives, as the user described them.
//
// The first spin is the most significant index, and m runs from +s down. S is the sum over the
// driven spins, and H₀ = Δ·Sz + the Hamiltonian here + each channel's detuning times its own Sz.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "baht/core/base/limits.h"
#include "baht/core/model/matrix.h"

namespace baht {

struct Spin {
  double spin = 0.5;
  /// By default it is, unless a channel without a transition has it.
  std::optional<bool> driven;
  bool operator==(const Spin&) const = default;
};

/// One spin's Sx, Sy or Sz, for an axis of 0, 1 or 2.
struct Factor {
  /// The axes of S₊ = Sx + i·Sy and S₋ = Sx − i·Sy. A completed system has them written out.
  static constexpr int kRaise = 3;
  static constexpr int kLower = 4;

  std::size_t spin = 0;
  int axis = 2;
  bool operator==(const Factor&) const = default;
};

inline constexpr std::size_t kMostFactors = 64;
inline constexpr std::size_t kMostTerms = 10'000;
inline constexpr std::size_t kMostChannels = 64;

/// 3·Szᵢ·Szⱼ − Sᵢ·Sⱼ.
struct Dipolar {
  std::size_t first = 0;
  std::size_t second = 1;
  bool operator==(const Dipolar&) const = default;
};

struct Term {
  double strength = 0;
  std::variant<std::vector<Factor>, Dipolar> form;
  bool operator==(const Term&) const = default;
};

/// The sum of the terms and the matrix.
struct Operator {
  std::vector<Term> terms;
  std::optional<Matrix> matrix;
  bool operator==(const Operator&) const = default;
};

/// A drive of its own. Steps call it by its name, in lower case.
struct Channel {
  std::string name;
  std::vector<std::size_t> spins;
  /// None, or two values of m that act as the up and the down of a spin ½.
  std::vector<double> transition;
  /// By default the experiment's.
  std::optional<double> rabi_hz;
  double detuning_hz = 0;
  bool operator==(const Channel&) const = default;
};

/// A letter, then letters, digits or underscores.
bool is_channel_name(std::string_view name);

struct System {
  /// Empty means one driven spin: ½, or as large as the matrices make it.
  std::vector<Spin> spins;
  /// In Hz.
  Operator hamiltonian;
  /// By default Sz.
  std::optional<Operator> signal;
  std::vector<Channel> channels;
  bool operator==(const System&) const = default;
};

/// The same system with its spins, and whether each is driven, filled in, and with x and y for its
/// ladder operators. Refuses by name whatever can be seen without building an operator: sizes, spin
/// numbers, levels, a matrix that is not Hermitian, a ladder operator without its adjoint, a
/// dimension past the limit.
System completed(System system, const Limits& limits);

/// These take a completed system.
std::size_t dimension(const System& system);
/// Whether it is one driven spin ½ and nothing more, which the vector kernels serve.
bool is_bare_spin_half(const System& system);

}  // namespace baht
