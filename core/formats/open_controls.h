// The tables of Q-CTRL Open Controls. docs/files.md describes them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht {

/// The segments in decoded CSV or JSON `text`, or nothing if it is neither.
std::optional<Sequence> read_open_controls(std::string_view text, const Limits& limits = {});

/// The lines of a cylindrical CSV. `steps` has no groups, channels or taus. A z rotation goes into
/// the phases after it. Refuses ideal pulses, and z rotations that do not add up to whole turns.
std::vector<std::string> to_open_controls(const Sequence& steps);

}  // namespace baht
