// Results: rows of named columns, stored column by column.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace baht {

enum class ColumnKind { kNumber, kInteger, kFlag, kText, kMatrix };

struct ColumnInfo {
  std::string name;
  std::string unit;
  ColumnKind kind = ColumnKind::kNumber;
  /// The side of a kMatrix column's matrices.
  std::size_t matrix_dimension = 0;

  /// Numbers a row. A matrix is stored row by row, each entry as real then imaginary part.
  std::size_t width() const {
    return kind == ColumnKind::kMatrix ? 2 * matrix_dimension * matrix_dimension : 1;
  }
};

struct Column {
  ColumnInfo info;
  /// The values of every kind but kText; a flag is 0 or 1.
  std::vector<double> numbers;
  std::vector<std::string> texts;
};

struct Table {
  std::size_t rows = 0;
  std::vector<Column> columns;
  /// Warnings and remarks for a person to read.
  std::vector<std::string> notes;

  /// The column with this name. Throws std::out_of_range if there is none.
  const Column& operator[](std::string_view name) const;
};

/// One axis of a result.
struct Dimension {
  std::string name;
  std::uint64_t size = 0;
  bool logarithmic = false;
};

/// Appends `count` rows of `from`, starting at `first`, to a table with the same columns.
void append_rows(Table& to, const Table& from, std::size_t first, std::size_t count);

}  // namespace baht
