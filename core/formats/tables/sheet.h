// Tables as people save or type them: text in, headings and cells out. An importer says which
// headings it knows, and what the cells mean.
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace baht {

struct ColumnHeading {
  /// As written, for messages. Empty over a column that has values but no heading.
  std::string text;
  /// In lower case and without its unit, with "_" between words: "signal_x" for "Signal X".
  std::string name;
  /// What stands in brackets, or a known unit at the end: "kHz" for "x (kHz)", "x/kHz" or "x_kHz".
  std::string unit;
  /// Its line if its values run along that line, and otherwise 0.
  std::size_t line = 0;
};

struct SheetRow {
  /// The line on which it starts, from 1.
  std::size_t line = 0;
  /// One a heading, trimmed, narrowed() and in plain_spelling().
  std::vector<std::string> cells;
};

struct Sheet {
  std::size_t header_line = 0;
  std::vector<ColumnHeading> headings;
  std::vector<SheetRow> rows;
  /// Whether the file shows that it uses each decimal mark.
  bool decimal_point = false;
  bool decimal_comma = false;
};

/// How many of these headings an importer knows, or 0 if they are not the header of its table.
using HeaderScore = std::function<std::size_t(const std::vector<ColumnHeading>&)>;

/// Whether read_sheet would find a header. It looks at the first lines alone.
bool has_header(std::string_view text, const HeaderScore& score);

/// The table in decoded `text`, or nothing if none of its first lines scores as a header.
///
/// The line and the separator (comma, tab, semicolon, spaces, Markdown's bars, or that of Excel's
/// `sep=`) that score best give the header, which may stand behind a `#`. Lines above it are a
/// title, and a row of units below it goes into the headings. Cells may be quoted as in RFC 4180.
/// Comments, blank rows, blank columns and columns of labels are left out. Refuses a quote that is
/// not closed, a row that does not fit the header, and more than `most_rows` rows.
std::optional<Sheet> read_sheet(std::string_view text, const HeaderScore& score,
                                std::size_t most_rows);

/// The same for text that must have a header.
Sheet read_headed_sheet(std::string_view text, const HeaderScore& score, std::size_t most_rows);

ColumnHeading heading_of(std::string_view text);

/// Whether a heading such as "note" or "name" stands over text that is only for people.
bool is_label(const ColumnHeading& heading);

/// The rows of a table with no header, without the blank columns to their left. None if a quote is
/// not closed, or if there are more than `most_cells` cells.
std::vector<SheetRow> read_rows(std::string_view text, char separator, std::size_t most_cells);

/// What may stand between cells. A space stands for any run of spaces and tabs.
inline constexpr std::string_view kCellSeparators = ";\t, ";

/// The rows in the first few thousand bytes of `text`, to tell its format by.
std::vector<SheetRow> opening_rows(std::string_view text, char separator);

/// Whether the first row has headings of all these names, and the second holds only numbers.
bool opens_with_headings(std::string_view text, std::initializer_list<std::string_view> names);

/// Whether a cell is a number with no unit.
bool is_unitless_number(const std::string& cell);

/// Narrows the full-width characters in a sheet's cells, and sets its decimal marks from them.
/// read_sheet has done so.
void settle_spelling(Sheet& sheet, char separator);

/// A cell with a point for its decimal mark. Refuses a mark that could be a thousands separator.
std::string with_decimal_point(const Sheet& sheet, const SheetRow& row, std::size_t column);

/// Refuses a cell, as in "line 3: 'x' is 'one'; write a number".
[[noreturn]] void refuse_cell(const Sheet& sheet, const SheetRow& row, std::size_t column,
                              std::string_view rule);

}  // namespace baht
