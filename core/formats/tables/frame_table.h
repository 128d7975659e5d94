// Reads toggling frames from a table with a row for each. The format is baht's own, and "Tables of
// frames" in docs/notation.md is its specification.
#pragma once

#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// Whether decoded `text` has the header of such a table.
bool is_frame_table(std::string_view text);

Sequence read_frame_table(std::string_view text, const Limits& limits = {});

}  // namespace baht
