#include "baht/cli/output/table_style.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "baht/core/base/units.h"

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

std::size_t characters(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0) != 0x80; }));
}

std::string wrapped(std::string_view text, std::size_t indent) {
  constexpr std::size_t kTerminalWidth = 80;
  const std::size_t room = kTerminalWidth - std::min(indent, kTerminalWidth / 2);
  std::string result;
  std::size_t used = 0;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(" \n", 1));
    text.remove_prefix(word.size());
    if (word[0] == '\n' || (used > 0 && used + characters(word) > room)) {
      result.append("\n").append(indent, ' ').append(word.substr(1));
      used = characters(word) - 1;
    } else {
      result += word;
      used += characters(word);
    }
  }
  return result;
}

}  // namespace baht::cli
