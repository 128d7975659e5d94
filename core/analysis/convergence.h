// Whether the Magnus series can be trusted.
//
// The norm integral N = 2π Σ‖Hᵢ‖τᵢ guarantees convergence below 1.087 (the paper's bound) and
// below π (Moan and Niesen's, and Casas's). Both are only sufficient.
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// Columns: norm_integral, within_paper_bound, within_pi_bound.
Job convergence(const Experiment& experiment, const Limits& limits = {});

}  // namespace baht
