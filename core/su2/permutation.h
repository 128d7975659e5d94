// Magnus terms by the sum over permutations, with no use of symmetry:
//
//   Ω_m = Σ_σ (−1)^b a! b! / m! · ∫ dt₁ … dt_m O(t_σ(1)) … O(t_σ(m)),   t₁ > … > t_m,
//
// where σ has a ascents and b descents. For constant frames the integral is a sum over
// i₁ ≥ … ≥ i_m in which a frame that occurs k times brings τᵏ/k!. Each O is a combination of three
// Pauli matrices, so that sum is done once for each of the 3^m words, a frame at a time.
#pragma once

#include "baht/core/su2/term.h"

namespace baht::su2 {

/// The table of words and permutations has 3^m·m! entries.
inline constexpr std::size_t kMostPermutationOrder = 7;

/// The terms of orders 1 to `order`. The time grows as 3^order times the frames, repeats included.
std::vector<Term> permutation_terms(const Path& path, std::size_t order,
                                    const std::stop_token& stop = {});

}  // namespace baht::su2
