// Reads the gates and delays of one qubit from a flat circuit in OpenQASM 3. The language is
// specified at openqasm.com, and docs/files.md says which part of it is read.
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// Whether decoded `text` is meant as OpenQASM.
bool is_qasm(std::string_view text);

/// A refusal about a place starts with "line L, column C: ". `dt_s` is the sample time, which is
/// refused unless a delay needs it.
Sequence read_qasm(std::string_view text, std::optional<double> dt_s, const Limits& limits = {});

}  // namespace baht
