// Writes a flat circuit for one qubit in OpenQASM 3, which is specified at openqasm.com.
#pragma once

#include <string>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht {

/// The lines of a program. `steps` has no groups, channels or taus. Refuses segments.
std::vector<std::string> to_qasm(const Sequence& steps);

}  // namespace baht
