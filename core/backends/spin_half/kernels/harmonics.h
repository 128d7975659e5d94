// The coupling vector as a short Fourier series, for ideal pulses between commensurate delays.
//
// If every delay is a whole number of one step, the detuning acts only through the phase θ of that
// step, and a(θ) = Σ cₖ e^{ikθ} has one harmonic for each step. The series is exact. Summing it
// takes a third of the work of carrying the vector, and echoes cancel in it once, not at every
// point.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "baht/core/compile/program.h"

namespace baht::spin_half {

/// A real 3-vector that is periodic in θ.
struct Harmonics {
  static constexpr std::size_t kBand = 8;
  /// One component of eight neighbouring harmonics, as P·cos mθ + Q·sin mθ about their middle m.
  /// P and Q are given by their factors of cos ½θ, sin ½θ, cos (3/2)θ and so on, which all bands
  /// share.
  struct Band {
    std::array<double, kBand> with_cos, with_sin;
  };

  Components constant{};
  /// Harmonics 1 to 8, 9 to 16 and so on.
  std::vector<std::array<Band, 3>> bands;
};

struct CouplingHarmonics {
  /// The step, and the sum of all delays times the signal's size, in the program's units.
  double step = 0;
  double total = 0;
  /// total·a.
  Harmonics at_end;
  /// The same as seen half way through the sequence: as long, but with half as many harmonics.
  Harmonics midway;
};

/// For one repeat. Nothing if the program has no such series, or one that would not save work.
std::optional<CouplingHarmonics> find_harmonics(const Program& program);

}  // namespace baht::spin_half
