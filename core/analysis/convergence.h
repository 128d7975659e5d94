// Whether the Magnus series can be trusted, and whether first-order theory is right anyway.
//
// The norm integral N = 2π Σ‖Hᵢ‖τᵢ guarantees convergence below 1.087 (the paper's bound) and
// below π (Moan and Niesen's, and Casas's). Both are only sufficient: the series really stops at
// the singularity λ* of log U(λ) that is nearest to 0, and radius_s = |λ*|·t. With a system
// it is estimated from how the terms grow.
//
// Source: Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing", sections "Magnus
// Expansion Convergence" and "Retaining Convergence with Rapid Echoes"; Blanes et al. (2009) review
// the bounds.
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

struct ConvergenceOptions {
  /// Adds the column verdict.
  bool verdict = false;
};

/// Columns: norm_integral, within_paper_bound, within_pi_bound, symmetry, radius_s, radius_kind,
/// converges, aht_exact, alpha, alpha_aht.
Job convergence(const Experiment& experiment, const ConvergenceOptions& options = {},
                const Limits& limits = {});

}  // namespace baht
