// A spreadsheet with a row for each step. docs/files.md describes the columns.
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The steps in decoded `text`, or nothing if it has no header of such a table.
std::optional<Sequence> read_step_table(std::string_view text, const Limits& limits = {});

}  // namespace baht
