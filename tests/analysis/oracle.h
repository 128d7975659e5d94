// Expected values straight from the definitions, sharing no arithmetic with the engine.
#pragma once

#include <array>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht::oracle {

/// The coupling vector at the experiment's one point: the integral, or with ε the logarithm.
Components coupling(const Experiment& experiment);

/// The Bloch vector that `start` turns into.
Components evolve(const Experiment& experiment, const Components& start);

/// x_hz, y_hz and z_hz of each order, from power series with 100 digits.
std::vector<Components> magnus(const Experiment& experiment, int order);

}  // namespace baht::oracle
