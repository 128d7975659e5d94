// How the readable table shows a result, and what it calls columns and points.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "baht/client/table.h"

namespace baht::cli {

/// The significant digits of a number in the readable table.
inline constexpr int kTableDigits = 6;

struct TableStyle {
  /// The swept columns, each with the significant digits that tell its values apart.
  std::map<std::string, int> swept_digits;
  /// The column that gives the numerical error of the results in its unit, if there is one.
  std::string error_column;
  /// Whether that column is only there to round the others by.
  bool hide_error_column = false;
  /// Columns that stay out of the grid, unless they are swept.
  std::set<std::string> hidden;
  /// Whether a long list of symmetries goes into a footnote.
  bool symmetry_footnotes = false;
  /// Whether a last column of text is wrapped to fit a terminal.
  bool wrap_last_column = false;
  /// Whether spin products stand in lines below their row, instead of in columns.
  bool products_below = false;
};

/// The swept values of a row, such as "detuning 1 MHz, duration 2 µs".
std::string point_name(const client::Table& table, std::size_t row, const TableStyle& style);

/// A column's name without the ending that gives its unit.
std::string heading_of(const client::Column& column);

/// The number of characters in UTF-8 text.
std::size_t characters(std::string_view text);

/// Breaks lines at spaces to fit a terminal. `text` starts at `indent`, as each new line will.
std::string wrapped(std::string_view text, std::size_t indent);

}  // namespace baht::cli
