// The spins of an ensemble, which differ in detuning and drive strength, and how they are read.
#pragma once

#include <vector>

#include "baht/core/model/state.h"

namespace baht {

enum class Lineshape { kGaussian, kLorentzian };

/// A spin's detuning is the point's, plus one of the lines, plus a spread whose full width at half
/// maximum is the parameter kLinewidth.
struct Ensemble {
  Lineshape lineshape = Lineshape::kGaussian;
  /// The offsets of equally weighted lines. Empty means one, at 0.
  std::vector<double> lines_hz;
  /// The full width at half maximum of a Gaussian that is added to the angle error.
  double drive_spread = 0;
};

/// The state that is prepared, and the axis along which it is read.
struct Fringe {
  State state = Components{1, 0, 0};
  /// A unit vector.
  Components readout{0, 1, 0};
};

}  // namespace baht
