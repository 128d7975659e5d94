// A result, put together from its chunks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace baht::v1 {
class Chunk;
}

namespace baht::client {

enum class ColumnKind { kNumber, kInteger, kFlag, kText, kMatrix };

/// One quantity. Its kind says which of the three vectors holds the values.
struct Column {
  std::string name;
  /// The SI unit, or empty for a pure number.
  std::string unit;
  ColumnKind kind = ColumnKind::kNumber;
  /// The side of a kMatrix column's matrices.
  std::size_t matrix_dimension = 0;
  /// Numbers, integers, or matrices row by row with each entry as real then imaginary part.
  std::vector<double> numbers;
  std::vector<bool> flags;
  std::vector<std::string> texts;

  /// Values a row.
  std::size_t width() const {
    return kind == ColumnKind::kMatrix ? 2 * matrix_dimension * matrix_dimension : 1;
  }
};

/// One axis of a result.
struct Dimension {
  std::string name;
  std::uint64_t size = 0;
  bool logarithmic = false;
};

struct Table {
  /// The complete rows held here.
  std::size_t rows = 0;
  /// The rows of the whole result, whatever part of it was asked for.
  std::uint64_t total_rows = 0;
  std::vector<Column> columns;
  /// The axes that the whole result runs through, the last fastest. Empty with `top`.
  std::vector<Dimension> dimensions;
  /// Warnings and remarks for a person to read.
  std::vector<std::string> notes;

  /// The column with this name. Throws std::out_of_range, listing the names, if there is none.
  const Column& operator[](std::string_view name) const;

  /// Whether there is a column with this name.
  bool contains(std::string_view name) const;

  /// Adds the next chunk of a stream. Throws Error if it does not fit the chunks before it.
  void append(const v1::Chunk& chunk);

  /// Forgets the complete rows, and keeps the start of a matrix that the next chunk continues.
  /// Calling it after each chunk reads a stream of any length in bounded memory.
  void drop_rows();
};

}  // namespace baht::client
