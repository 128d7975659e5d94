// The toggling frames: Sz as the pulses so far have turned it, (Pᵢ…P₁)† Sz (Pᵢ…P₁).
//
// Source: Oon et al., "Beyond Average Hamiltonian Theory for Quantum Sensing", section "Average
// Hamiltonian Theory".
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// A row for each interval. Columns: frame, pulses, start_s, length_s, axis, x, y, z, sign; then
/// pulses_s if pulses take time, and signal_x, signal_y and signal_z if a frame has its own.
Job frames(const Experiment& experiment, const Limits& limits = {});

}  // namespace baht
