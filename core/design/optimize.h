// Tunes a sequence's delays and phases for the largest worst-case alpha over a band, under a bound
// on the dipolar residual, a fixed duration and a shortest delay. Pulses keep their angles.
//
// Each restart is a run of NLopt's SLSQP with analytic gradients, with one constraint on alpha and
// one on the residual for each point of the band.
//
// SLSQP is from Kraft, "A software package for sequential quadratic programming", DFVLR-FB 88-28
// (1988).
#pragma once

#include <optional>

#include "baht/core/design/multistart.h"

namespace baht {

struct OptimizeOptions {
  /// By default, that of the starting sequence.
  std::optional<double> max_residual;
  double shortest_delay_s = 0;
  Effort effort;
  /// Requires the pulses alone to be the identity, so that the result is a cycle.
  bool closed = false;
};

/// Two rows a round: the best so far, and the catalogue's best. Columns: round, source, alpha_min,
/// alpha_mean, dipolar_residual_max, within_bound, sequence, alpha_ensemble, closes,
/// start_alpha_ensemble.
Job optimize(const Experiment& experiment, const OptimizeOptions& options = {},
             const Limits& limits = {});

}  // namespace baht

// Programs outside the core also get the names that this header brought in version 1.0.0.
#ifndef BAHT_INSIDE_CORE
#include "baht/core/design/contest.h"
#endif
