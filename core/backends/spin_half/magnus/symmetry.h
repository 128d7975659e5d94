// The symmetries of the toggling frames that decide the Magnus series. Frames may be split or
// merged to show one.
//
// Source: Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing", section "Retaining
// Convergence with Rapid Echoes".
#pragma once

#include <string>

#include "baht/core/backends/convergence.h"
#include "baht/core/backends/spin_half/magnus/reduction.h"

namespace baht::spin_half {

/// `reduction` is that of `toggling`.
Symmetries find_symmetries(const TogglingFrames& toggling, const ReducedFrames& reduction);

}  // namespace baht::spin_half
