// Finds sequences of 90° and 180° pulses between equal delays, on the trade-off between the
// worst-case alpha and the worst dipolar residual over a band.
//
// Each round is a run of simulated annealing on the toggling frames, with its own weight for the
// residual. It knows nothing of echoes or of any other design rule.
#pragma once

#include "baht/core/design/multistart.h"

namespace baht {

struct SearchOptions {
  std::uint64_t frames = 0;
  std::uint64_t keep = 8;
  Effort effort;
};

/// `keep` rows a round, then the catalogue's best. Columns: round, source, alpha_min, alpha_mean,
/// dipolar_residual_max, sequence, alpha_ensemble, closes. The experiment has no sequence.
Job search(Experiment experiment, const SearchOptions& options, const Limits& limits = {});

}  // namespace baht

// Programs outside the core also get the names that this header brought in version 1.0.0.
#ifndef BAHT_INSIDE_CORE
#include "baht/core/design/contest.h"
#endif
