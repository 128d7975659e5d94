// The response to the sine wave V = ε·cos(2πfu + φ)·Sz as ε → 0, exactly in H₀.
//
// With c(f) the coupling vector for s(u) = e^{2πifu},
//
//   alpha = √((|c|² + |c·c|)/2) at the best φ,   filter_s2 = t²·|c|².
//
// This is the filter function of Cywiński et al. (2008), for any pulses, as the package
// filter_functions of Hangleiter et al. computes it (doi:10.5281/zenodo.4575000).
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// Columns: alpha, filter_s2, alpha_aht, filter_aht_s2. The experiment must have a frequency.
Job response(const Experiment& experiment, const Limits& limits = {});

}  // namespace baht
