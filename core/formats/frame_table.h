// Toggling frames as a table with a row for each. docs/notation.md describes the columns.
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The frames in decoded `text`, or nothing if it has no header of such a table.
std::optional<Sequence> read_frame_table(std::string_view text, const Limits& limits = {});

}  // namespace baht
