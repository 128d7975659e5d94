// What a propagator makes of a mixed state, and how far apart two propagators leave it.
#pragma once

#include <stop_token>

#include "baht/core/dense/operators.h"

namespace baht::dense {

/// A B with ρ = B·B† and a column for each state in the mixture, so that U·B stands for U·ρ·U†.
ComplexMatrix root_of(const ComplexMatrix& density, const std::stop_token& stop);

/// ⟨Sx⟩, ⟨Sy⟩ and ⟨Sz⟩, each over its largest value.
Components polarisation(const Operators& operators, const ComplexMatrix& root,
                        const std::stop_token& stop);

/// Jozsa's fidelity of A·A† and B·B†: the squared sum of the singular values of A†·B.
double fidelity(const ComplexMatrix& a, const ComplexMatrix& b, const std::stop_token& stop);

}  // namespace baht::dense
