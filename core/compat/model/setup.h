// The path and the names that version 1.0.0 had for compile/compiled_experiment.h.
#pragma once

#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/model/point.h"

namespace baht {

using Setup = CompiledExperiment;

}  // namespace baht
