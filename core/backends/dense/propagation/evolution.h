// The block propagator of one delay, finite pulse or driven segment, from its Hamiltonian's
// eigensystem.
#pragma once

#include <stop_token>

#include "baht/core/backends/dense/propagation/eigensystem_cache.h"

namespace baht::dense {

struct PropagationRequest {
  /// Without it, H₀ is 0.
  bool with_h0 = true;
  bool wants_propagator = false;
  /// With it, ε is the size of the gain's signal, and 0 is the limit. Without it, there is no gain
  /// and the signal is part of the propagator.
  bool wants_gain = true;
  double epsilon_hz = 0;
  /// The signal is multiplied by e^{2πifu}. Only for the limit.
  double frequency_hz = 0;
};

/// Whether it is an ideal pulse with an angle error, which takes no time and has no block
/// propagator.
inline bool is_instant(const Evolution& evolution) { return evolution.length == Duration{}; }

/// On the compiled blocks, or on one block if the control has an angle. `sign` is that of ε.
BlockPropagator evolve(const EigensystemCache& cache, const Point& point,
                       const PropagationRequest& request, const Evolution& evolution, int sign,
                       const std::stop_token& stop);

}  // namespace baht::dense
