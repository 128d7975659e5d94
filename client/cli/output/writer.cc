#include "baht/cli/output/writer.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"

namespace baht::cli {

OutputFormat format_named(std::string_view text) {
  const std::string name = lower_case(text);
  if (name == "table") return OutputFormat::kTable;
  if (name == "csv") return OutputFormat::kCsv;
  if (name == "json") return OutputFormat::kJson;
  refuse("--format is {}; it must be table, csv or json", quote(name));
}

std::unique_ptr<ResultWriter> make_writer(OutputFormat format, const TableStyle& style) {
  if (format == OutputFormat::kTable) return make_table_writer(style);
  return format == OutputFormat::kCsv ? make_csv_writer() : make_json_writer();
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
