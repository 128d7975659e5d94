// The exact coupling factor: how strongly a sequence responds to a signal.
//
// With U₀ the propagator without the signal V = s·ε·Sz and U₁ the one with it,
//
//   H_ε = i·log(U₁U₀†) / (2πt),   a_k = Tr(H_ε S_k) / (ε Tr Sz²),   alpha = |a|.
//
// With no ε this is the limit H_ε/ε = (1/t) ∫ s(u) U(t,u) Sz U(t,u)† du, which needs no logarithm.
// For another signal operator, a_k is divided by its Frobenius norm and S_k's in place of Tr Sz².
// alpha_gap is the spread of H_ε's eigenvalues over that of V. All results are pure numbers.
// 2π‖V‖t ≥ π, which is |ε|·t ≥ 1 for one spin ½, is refused, since the logarithm may wrap.
//
// Source: Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing", section "Exact
// Sensor Coupling Factor".
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// Columns: alpha, ax, ay, az, alpha_gap, alpha_aht.
Job coupling(const Experiment& experiment, const Limits& limits = {});

}  // namespace baht
