// What an ensemble of spins can measure.
//
// With R_jk = Tr(S_j U S_k U†) / Tr Sz², alpha_ensemble is the largest singular value of
// ⟨∂R/∂ε⟩ / (2πt): the slope at the best state and readout axis, and for a sine at its best phase.
// The shot-noise sensitivity, in T/√Hz, is
//
//   η = exp((t/T)ᵖ)·√(t + t_dead) / (2π·|γ|·alpha_ensemble·t·C·√n).
//
// Degen, Reinhard and Cappellaro (2017) review this limit.
#pragma once

#include <optional>

#include "baht/core/model/ensemble.h"
#include "baht/core/model/experiment.h"
#include "baht/core/model/noise.h"
#include "baht/core/run/job.h"

namespace baht {

struct Detection {
  double gamma_hz_per_t = kElectronHzPerT;
  /// T and p. By default there is no such decay, and p is 1.
  std::optional<double> decay_s;
  std::optional<double> decay_exponent;
  double contrast = 1;
  double photons = 1;
  double dead_time_s = 0;
};

struct SensitivityOptions {
  Ensemble ensemble;
  Detection detection;
  /// The readout is a direction, of any length but 0.
  Fringe fringe;
};

/// Columns: alpha_ensemble, alpha_error, alpha_aht, sensitivity_t_per_rthz,
/// sensitivity_aht_t_per_rthz, fringe, slope_per_hz. A sensitivity is infinite where its alpha
/// cannot be told from 0.
Job sensitivity(const Experiment& experiment, const SensitivityOptions& options = {},
                const Limits& limits = {});

}  // namespace baht

// Programs outside the core also get the names that this header brought in version 1.0.0.
#ifndef BAHT_INSIDE_CORE
#include "baht/core/analysis/ensemble.h"
#endif
