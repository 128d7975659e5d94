// Magnus terms by the sum over permutations, with no use of symmetry:
//
//   Ω_m = Σ_σ (−1)^b a! b! / m! · ∫ dt₁ … dt_m O(t_σ(1)) … O(t_σ(m)),   t₁ > … > t_m,
//
// where σ has a ascents and b descents. For constant frames the integral is a sum over
// i₁ ≥ … ≥ i_m in which a frame that occurs k times brings τᵏ/k!. Each O is a combination of three
// Pauli matrices, so that sum is done once for each of the 3^m words, a frame at a time.
//
// Source: the supplement of Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing",
// after Arnal et al. (2018), but without the factor 1/m that it prints.
#pragma once

#include "baht/core/backends/spin_half/magnus/coefficient.h"

namespace baht::spin_half {

/// The table of words and permutations has 3^m·m! entries.
inline constexpr std::size_t kMostPermutationOrder = 7;

/// The terms of orders 1 to `order`. The time grows as 3^order times the frames, repeats included.
std::vector<SeriesCoefficient> permutation_terms(const TogglingFrames& toggling, std::size_t order,
                                                 const std::stop_token& stop = {});

}  // namespace baht::spin_half
