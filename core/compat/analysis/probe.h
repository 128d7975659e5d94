// The path and the names that version 1.0.0 had for backends/linear_response.h.
#pragma once

#include "baht/core/backends/linear_response.h"
#include "baht/core/model/setup.h"

namespace baht {

using Probe = LinearResponseSolver;
using Reading = LinearResponse;

/// The solver of the backend that suits the experiment.
std::unique_ptr<const Probe> make_probe(std::shared_ptr<const Setup> setup,
                                        const Fringe& fringe = {});

}  // namespace baht
