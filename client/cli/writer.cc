#include "baht/cli/writer.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht::cli {

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string heading_of(const client::Column& column) {
  if (column.unit.empty()) return column.name;
  for (const std::string_view ending : {"_t_per_rthz", "_per_hz"}) {
    if (column.name.ends_with(ending)) return column.name.substr(0, column.name.rfind(ending));
  }
  return column.name.substr(0, column.name.rfind('_'));
}

bool has_column(const client::Table& table, std::string_view name) {
  return std::ranges::count(table.columns, name, &client::Column::name) > 0;
}

std::string point_name(const client::Table& table, std::size_t row, const TableStyle& style) {
  std::string text;
  for (const client::Column& column : table.columns) {
    const auto swept = style.swept_digits.find(column.name);
    if (swept == style.swept_digits.end()) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", heading_of(column),
                        format_value(column.numbers[row], column.unit, swept->second));
  }
  return text;
}

Format format_named(std::string_view text) {
  const std::string name = lower_case(text);
  if (name == "table") return Format::kTable;
  if (name == "csv") return Format::kCsv;
  if (name == "json") return Format::kJson;
  refuse("--format is {}; it must be table, csv or json", quote(name));
}

std::unique_ptr<Writer> make_writer(Format format, const TableStyle& style) {
  if (format == Format::kTable) return make_table_writer(style);
  return format == Format::kCsv ? make_csv_writer() : make_json_writer();
}

void append_exact(std::string& out, double value) {
  std::array<char, 32> digits;
  char* const first = digits.data();
  char* const last = first + digits.size();
  // Whole numbers are written out, since "1e+06" is no integer to most readers. So −0 becomes 0.
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
  const auto result = whole ? std::to_chars(first, last, static_cast<std::int64_t>(value))
                            : std::to_chars(first, last, value);
  out.append(first, static_cast<std::size_t>(result.ptr - first));
}

void append_exact(std::string& out, const client::Column& column, std::size_t row) {
  using enum client::ColumnKind;
  if (column.kind == kNumber || column.kind == kInteger) {
    append_exact(out, column.numbers[row]);
  } else if (column.kind == kFlag) {
    out += column.flags[row] ? "true" : "false";
  } else {
    throw std::runtime_error("the column " + column.name + " needs --format json");
  }
}

}  // namespace baht::cli
