// Flat OpenQASM 3 for one qubit. docs/files.md says what is read.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht {

/// Whether decoded `text` is meant as OpenQASM.
bool is_qasm(std::string_view text);

/// A refusal about a place starts with "line L, column C: ". `dt_s` is the sample time, which is
/// refused unless a delay needs it.
Sequence read_qasm(std::string_view text, std::optional<double> dt_s, const Limits& limits = {});

/// The lines of a program. `steps` has no groups, channels or taus. Refuses segments.
std::vector<std::string> to_qasm(const Sequence& steps);

/// The value of lower-case `text`, if it is an expression with pi in it, such as "3*pi/4".
std::optional<double> multiple_of_pi(std::string_view text);

}  // namespace baht
