// For commands that look at their whole result before they print it.
#pragma once

#include <string>
#include <vector>

#include "baht/cli/output/writer.h"

namespace baht::v1 {
class Selection;
}

namespace baht::cli {

/// Makes sure that these columns come. Returns those that come only for that reason.
std::vector<std::string> require_columns(v1::Selection& selection,
                                         const std::vector<std::string>& names);

/// The start of `text` as valid UTF-8, short enough for a cell of the readable table.
std::string short_label(const std::string& text);

/// The cells of a text column, which must exist.
std::vector<std::string>& texts_in(client::Table& table, std::string_view name);

/// So that in a table for people they push no number off the screen.
void put_long_texts_last(client::Table& table);

/// Writes a whole result to standard output, but for the `unwanted` columns.
void write_whole_table(client::Table table, const std::vector<std::string>& unwanted,
                       OutputFormat format);

}  // namespace baht::cli
