// The terms of the Magnus series, in Hz.
//
// With U(λ) the propagator for λH₀, the term H̄⁽ᵐ⁾ is the coefficient of λᵐ in
//
//   i·log(U(0)† U(λ)) / (2πt).
//
// Orders count from 1. With an ε the terms are those of H₀ + V. A term too large for a double is
// refused.
//
// Source: Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing", section "Average
// Hamiltonian Theory", after Magnus (1954) and Haeberlen and Waugh (1968).
#pragma once

#include <cstdint>

#include "baht/core/model/experiment.h"
#include "baht/core/model/magnus_method.h"
#include "baht/core/run/job.h"

namespace baht {

struct MagnusOptions {
  std::uint64_t order = 5;
  /// Adds the column matrix_hz.
  bool matrices = false;
  Method method = Method::kUnspecified;
  /// Adds product_N and product_N_hz for this many of each term's largest spin products, and
  /// rest_hz.
  std::uint64_t products = 0;
};

/// A row for each order. Columns: order, norm_hz, x_hz, y_hz, z_hz, error_hz.
Job magnus(const Experiment& experiment, const MagnusOptions& options = {},
           const Limits& limits = {});

}  // namespace baht
