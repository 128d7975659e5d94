// The output formats. Each turns a result into text piece by piece, in bounded memory.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "baht/client/table.h"

namespace baht::cli {

enum class Format { kTable, kCsv, kJson };

/// The format called "table", "csv" or "json", in any letter case. Throws InvalidInput.
Format format_named(std::string_view text);

/// With ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// A column's name without the ending that gives its unit.
std::string heading_of(const client::Column& column);

bool has_column(const client::Table& table, std::string_view name);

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
  /// Whether the result is that of `convergence`, to be summed up in words.
  bool verdict = false;
  /// Whether a last column of text is wrapped to fit a terminal.
  bool wrap_last_column = false;
  /// Whether spin products stand in lines below their row, instead of in columns.
  bool products_below = false;
};

/// The swept values of a row, such as "detuning 1 MHz, duration 2 µs".
std::string point_name(const client::Table& table, std::size_t row, const TableStyle& style);

class Writer {
 public:
  virtual ~Writer() = default;
  /// Appends to `out` the text for the result's next rows, which are all those of `table`.
  virtual void write(const client::Table& table, std::string& out) = 0;
  /// Appends what remains. `table` has the result's columns and notes, and no rows.
  virtual void finish(const client::Table& table, std::string& out) = 0;
};

std::unique_ptr<Writer> make_writer(Format format, const TableStyle& style = {});
std::unique_ptr<Writer> make_table_writer(const TableStyle& style);
std::unique_ptr<Writer> make_csv_writer();
std::unique_ptr<Writer> make_json_writer();

/// Appends the shortest text that reads back as `value`; "inf" or "-inf" for an infinity.
void append_exact(std::string& out, double value);

/// Appends a number, integer or flag cell in full. Throws std::runtime_error for another kind.
void append_exact(std::string& out, const client::Column& column, std::size_t row);

}  // namespace baht::cli
