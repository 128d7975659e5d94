// Reads the tables of Q-CTRL Open Controls. docs/files.md describes them.
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The segments in decoded CSV or JSON `text`, or nothing if it is neither.
std::optional<Sequence> read_open_controls(std::string_view text, const Limits& limits = {});

}  // namespace baht
