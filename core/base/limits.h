// The sizes past which input is refused before any work is done.
#pragma once

#include <cstdint>

namespace baht {

struct Limits {
  /// Steps in a sequence as written, with groups folded.
  std::uint64_t steps = 1'000'000;
  /// Groups inside groups.
  std::uint64_t nesting = 16;
  /// How often any one step runs: the repeats times the counts of the groups around it.
  std::uint64_t repeats = 1'000'000'000'000;
  /// Steps with groups unfolded, for the analyses that visit every frame.
  std::uint64_t unfolded_steps = 1'000'000;
  /// The order of a Magnus term.
  std::uint64_t order = 64;
  /// The same for any system but one bare spin ½.
  static constexpr std::uint64_t kSystemOrder = 32;
  /// The dimension of a spin system.
  std::uint64_t dimension = 1024;
  /// Points in a grid.
  std::uint64_t points = 1'000'000'000'000;
  /// Points in a sweep whose spectrum is taken, all of which are held in memory.
  std::uint64_t spectrum_points = 262'144;
  /// Rows kept by a selection's `top`.
  std::uint64_t top = 100'000;
};

}  // namespace baht
