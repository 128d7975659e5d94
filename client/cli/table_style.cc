#include "baht/cli/table_style.h"

#include <fmt/core.h>

#include <string_view>

#include "baht/core/formats/units.h"

namespace baht::cli {

std::string heading_of(const client::Column& column) {
  if (column.unit.empty()) return column.name;
  for (const std::string_view ending : {"_t_per_rthz", "_per_hz"}) {
    if (column.name.ends_with(ending)) return column.name.substr(0, column.name.rfind(ending));
  }
  return column.name.substr(0, column.name.rfind('_'));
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

}  // namespace baht::cli
