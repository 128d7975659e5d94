// Expected values straight from the definitions, sharing no arithmetic with the engine.
#pragma once

#include <array>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht::oracle {

using Components = std::array<double, 3>;

/// The coupling vector at the experiment's one point: the integral, or with ε the logarithm.
Components coupling(const Experiment& experiment);

/// x_hz, y_hz and z_hz of each order, from power series with 100 digits.
std::vector<Components> magnus(const Experiment& experiment, int order);

}  // namespace baht::oracle
