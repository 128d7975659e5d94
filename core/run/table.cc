#include "baht/core/run/table.h"

#include <algorithm>
#include <stdexcept>

#include "baht/core/base/error.h"

namespace baht {

const Column& Table::operator[](std::string_view name) const {
  const auto found = std::ranges::find_if(
      columns, [name](const Column& column) { return column.info.name == name; });
  if (found == columns.end()) throw std::out_of_range("there is no column " + quote(name));
  return *found;
}

void append_rows(Table& to, const Table& from, std::size_t first, std::size_t count) {
  const auto append = [](auto& values, const auto* start, std::size_t size) {
    values.insert(values.end(), start, start + size);
  };
  for (std::size_t c = 0; c < to.columns.size(); ++c) {
    const Column& column = from.columns[c];
    const std::size_t width = column.info.width();
    if (column.info.kind == ColumnKind::kText) {
      append(to.columns[c].texts, column.texts.data() + first, count);
    } else {
      append(to.columns[c].numbers, column.numbers.data() + first * width, count * width);
    }
  }
  to.rows += count;
}

}  // namespace baht
