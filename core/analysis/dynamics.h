// How a state evolves: exactly, and under the propagator of order m,
//
//   U(0)·exp(−2πi t (H̄⁽¹⁾ + … + H̄⁽ᵐ⁾)).
//
// Expectation values are over their largest possible value, and the fidelity is Jozsa's. With an ε
// the evolution is under H₀ + V. An order whose phase is lost to rounding is refused.
//
// Source: Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing", section "AHT
// Breakdown"; the fidelity is from Jozsa (1994).
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "baht/core/model/experiment.h"
#include "baht/core/model/state.h"
#include "baht/core/run/job.h"

namespace baht {

struct DynamicsOptions {
  std::vector<std::uint64_t> order = {1};
  State state = Components{1, 0, 0};
};

/// Columns: sx, sy, sz; then for each order M, sx_ahtM, sy_ahtM, sz_ahtM, fidelity_ahtM.
Job dynamics(const Experiment& experiment, const DynamicsOptions& options = {},
             const Limits& limits = {});

class CompiledExperiment;

/// The same for an experiment that is already set up. The spectrum is built on it.
Job dynamics(const std::shared_ptr<const CompiledExperiment>& compiled, const Signal& signal,
             const DynamicsOptions& options, const Limits& limits);

}  // namespace baht

// Programs outside the core also get the names that this header brought in version 1.0.0.
#ifndef BAHT_INSIDE_CORE
#include "baht/core/model/setup.h"
#endif
