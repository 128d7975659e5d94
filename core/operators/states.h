// Mixed states of any system: their density matrices, polarisation and fidelity.
#pragma once

#include <stop_token>

#include "baht/core/model/state.h"
#include "baht/core/operators/operators.h"

namespace baht {

/// Takes a completed system, and refuses anything that is not a state of it. A spin above ½ with a
/// Bloch vector r is |r| parts of the coherent state along r, and the rest fully mixed.
ComplexMatrix density_of(const System& system, const State& state);

/// A B with ρ = B·B† and a column for each state in the mixture, so that U·B stands for U·ρ·U†.
ComplexMatrix root_of(const ComplexMatrix& density, const std::stop_token& stop);

/// ⟨Sx⟩, ⟨Sy⟩ and ⟨Sz⟩, each over its largest value.
Components polarisation(const Operators& operators, const ComplexMatrix& root,
                        const std::stop_token& stop);

/// Jozsa's fidelity of A·A† and B·B†: the squared sum of the singular values of A†·B.
double fidelity(const ComplexMatrix& a, const ComplexMatrix& b, const std::stop_token& stop);

}  // namespace baht
