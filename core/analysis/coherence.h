// The coherence that is left under noise in the detuning.
//
// With S(f) the one-sided spectrum and c(f) as in response.h, the rotation error has the covariance
//
//   K = (2πt)² ∫₀^∞ S·Re(c c†) df,
//
// and the Bloch vector shrinks by exp(−(Tr K − K)/2). That is exact in H₀, but takes the noise as
// Gaussian and stops at second order in it.
//
// It is the decay by a filter function of Cywiński et al. (2008), kept as a matrix.
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/model/noise.h"
#include "baht/core/run/job.h"

namespace baht {

/// Columns: coherence, which is exp(−Tr K/2); for one spin ½ coherence_x, coherence_y and
/// coherence_z, by the axis along which the spin starts; and coherence_error.
Job coherence(const Experiment& experiment, const Noise& noise, const Limits& limits = {});

}  // namespace baht
