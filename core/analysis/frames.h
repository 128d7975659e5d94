// The toggling frames: Sz as the pulses so far have turned it, (Pᵢ…P₁)† Sz (Pᵢ…P₁).
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// A row for each interval. Columns: frame, pulses, start_s, length_s, axis, x, y, z, sign.
Job frames(const Experiment& experiment, const Limits& limits = {});

}  // namespace baht
