// Reads a spreadsheet with a row for each pulse or delay. The format is baht's own, and "Tables of
// steps" in docs/files.md is its specification.
#pragma once

#include <string_view>

#include "baht/core/formats/sequence_file.h"
#include "baht/core/model/sequence.h"

namespace baht {

/// Whether decoded `text` has the header of such a table.
bool is_step_table(std::string_view text);

/// Whether the file is such a table although it parses as notation. That happens when its header
/// stands behind a #, over rows such as "pi/2 x 20ns". The header must then decide, since the 20 ns
/// may be the pulse's width.
bool is_step_table_behind_comment(SequenceFile& file);

Sequence read_step_table(std::string_view text, const Limits& limits = {});

}  // namespace baht
