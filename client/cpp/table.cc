#include "baht/client/table.h"

#include <algorithm>
#include <stdexcept>

#include "baht/client/error.h"
#include "baht/v1/table.pb.h"

namespace baht::client {
namespace {

ColumnKind kind_of(const v1::Column& column) {
  switch (column.kind()) {
    case v1::COLUMN_KIND_NUMBER:
      return ColumnKind::kNumber;
    case v1::COLUMN_KIND_INTEGER:
      return ColumnKind::kInteger;
    case v1::COLUMN_KIND_FLAG:
      return ColumnKind::kFlag;
    case v1::COLUMN_KIND_TEXT:
      return ColumnKind::kText;
    case v1::COLUMN_KIND_MATRIX:
      return ColumnKind::kMatrix;
    default:
      throw Error(StatusCode::kUnimplemented,
                  "the column " + column.name() + " is of a kind that needs a newer client");
  }
}

std::size_t values_in(const Column& column) {
  if (column.kind == ColumnKind::kFlag) return column.flags.size();
  return column.kind == ColumnKind::kText ? column.texts.size() : column.numbers.size();
}

template <class T>
void drop_front(std::vector<T>& values, std::size_t count) {
  values.erase(values.begin(),
               values.begin() + static_cast<std::ptrdiff_t>(std::min(count, values.size())));
}

}  // namespace

const Column& Table::operator[](std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &Column::name);
  if (found != columns.end()) return *found;
  std::string message = "there is no column '" + std::string(name) + "'; the columns are:";
  for (const Column& column : columns) message += " " + column.name;
  throw std::out_of_range(message);
}

bool Table::contains(std::string_view name) const {
  return std::ranges::count(columns, name, &Column::name) > 0;
}

void Table::append(const v1::Chunk& chunk) {
  if (columns.empty()) {
    for (const v1::Column& column : chunk.columns()) {
      columns.push_back({column.name(), column.unit(), kind_of(column), column.matrix_dimension()});
    }
  }
  if (!std::ranges::equal(columns, chunk.columns(), {}, &Column::name, &v1::Column::name)) {
    throw Error(StatusCode::kDataLoss, "the server changed the columns in the middle of a result");
  }
  const std::size_t complete = rows + chunk.rows();
  auto from = chunk.columns().begin();
  for (Column& to : columns) {
    to.numbers.insert(to.numbers.end(), from->numbers().begin(), from->numbers().end());
    to.flags.insert(to.flags.end(), from->flags().begin(), from->flags().end());
    to.texts.insert(to.texts.end(), from->texts().begin(), from->texts().end());
    if (to.width() == 0 || values_in(to) / to.width() < complete) {
      throw Error(StatusCode::kDataLoss, "the server sent too few values of " + to.name);
    }
    ++from;
  }
  rows = complete;
  total_rows = chunk.total_rows();
  for (const v1::Dimension& dimension : chunk.dimensions()) {
    dimensions.push_back({dimension.name(), dimension.size(), dimension.logarithmic()});
  }
  notes.insert(notes.end(), chunk.notes().begin(), chunk.notes().end());
}

void Table::drop_rows() {
  for (Column& column : columns) {
    drop_front(column.numbers, rows * column.width());
    drop_front(column.flags, rows);
    drop_front(column.texts, rows);
  }
  rows = 0;
}

}  // namespace baht::client
