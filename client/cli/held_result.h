// For commands that look at their whole result before they print it.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "baht/cli/writer.h"

namespace baht::v1 {
class Selection;
}

namespace baht::cli {

/// Makes sure that these columns come. Returns those that come only for that reason.
std::vector<std::string> require_columns(v1::Selection& selection,
                                         std::initializer_list<const char*> names);

/// Writes a whole result to standard output, but for the `unwanted` columns.
void write_held(client::Table table, const std::vector<std::string>& unwanted, Format format);

}  // namespace baht::cli
