// The power spectrum of an expectation value against the duration, with its peaks.
//
// The mean is taken out, and the samples are tapered by the four-term Blackman–Harris window, whose
// side lobes are too low (−92 dB) to pass for peaks. A tone of amplitude A peaks at a power of A².
// Two tones are told apart if they differ by about 4 over the span of the sweep.
#pragma once

#include <string_view>

#include "baht/core/analysis/dynamics.h"

namespace baht {

/// A row for each frequency. Columns: frequency_hz, power, peak_hz, peak_amplitude; then for each
/// order M, power_ahtM, peak_ahtM_hz, peak_amplitude_ahtM. `observable` is sx, sy or sz.
Job spectrum(const Experiment& experiment, const DynamicsOptions& options = {},
             std::string_view observable = "sx", const Limits& limits = {});

}  // namespace baht
