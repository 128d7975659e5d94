// The state in which an evolution starts.
#pragma once

#include <variant>

#include "baht/core/model/matrix.h"
#include "baht/core/model/sequence.h"

namespace baht {

/// A density matrix; or the Bloch vector of each driven spin, with the others fully mixed.
using State = std::variant<Components, Matrix>;

/// Refuses anything that is not a state of one spin ½.
Components bloch_vector(const State& state);

}  // namespace baht
