// The path and the names that version 1.0.0 had for averaging/ensemble_average.h.
#pragma once

#include "baht/core/analysis/probe.h"
#include "baht/core/averaging/ensemble_average.h"

namespace baht {

using Averager = EnsembleAverage;

}  // namespace baht
