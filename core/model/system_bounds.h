// Bounds on a completed system's frequencies, found without building an operator.
#pragma once

#include "baht/core/model/system.h"

namespace baht {

/// The spread of Sz's eigenvalues.
double sz_spread(const System& system);

/// A bound on the spread of H₀'s eigenvalues without the detuning.
double fastest_hz(const System& system);

}  // namespace baht
