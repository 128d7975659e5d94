#include "baht/server/requests/encode.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "baht/core/base/error.h"

namespace baht::server {
namespace {

constexpr std::size_t kChunkBytes = 1 << 20;
// A text cannot be split. With a chunk's worth of numbers beside it, this stays below 4 MiB.
constexpr std::size_t kMostTextBytes = 2 << 20;
// The tag and the length in front of a text.
constexpr std::size_t kTextOverhead = 5;

v1::ColumnKind encode(ColumnKind kind) {
  switch (kind) {
    case ColumnKind::kNumber:
      return v1::COLUMN_KIND_NUMBER;
    case ColumnKind::kInteger:
      return v1::COLUMN_KIND_INTEGER;
    case ColumnKind::kFlag:
      return v1::COLUMN_KIND_FLAG;
    case ColumnKind::kText:
      return v1::COLUMN_KIND_TEXT;
    case ColumnKind::kMatrix:
      return v1::COLUMN_KIND_MATRIX;
  }
  return v1::COLUMN_KIND_UNSPECIFIED;
}

/// Puts a column's values from `first` up to `end` into an empty message.
void put(const Column& column, std::size_t first, std::size_t end, v1::Column& out) {
  if (first == end) return;
  if (column.info.kind == ColumnKind::kText) {
    for (std::size_t i = first; i < end; ++i) out.add_texts(column.texts[i]);
  } else if (column.info.kind == ColumnKind::kFlag) {
    for (std::size_t i = first; i < end; ++i) out.add_flags(column.numbers[i] != 0);
  } else {
    const auto count = static_cast<int>(end - first);
    out.mutable_numbers()->Reserve(count);
    std::memcpy(out.mutable_numbers()->AddNAlreadyReserved(count), column.numbers.data() + first,
                (end - first) * sizeof(double));
  }
}

std::size_t text_bytes(const Chunk& chunk, std::size_t row) {
  std::size_t bytes = 0;
  for (const Column& column : chunk.table.columns) {
    if (column.info.kind != ColumnKind::kText) continue;
    bytes += column.texts[row].size() + kTextOverhead;
    if (bytes > kMostTextBytes) {
      refuse("{} takes row {} past the limit of {} bytes of text; leave that column out",
             column.info.name, chunk.offset + row, kMostTextBytes);
    }
  }
  return bytes;
}

/// How many rows from `first` on fit into one message. It may be 0.
std::size_t rows_that_fit(const Chunk& chunk, std::size_t first) {
  std::size_t fixed = 0;
  bool has_text = false;
  for (const Column& column : chunk.table.columns) {
    has_text = has_text || column.info.kind == ColumnKind::kText;
    if (column.info.kind != ColumnKind::kText) fixed += column.info.width() * sizeof(double);
  }
  const std::size_t left = chunk.table.rows - first;
  if (!has_text) return std::min(left, kChunkBytes / std::max<std::size_t>(fixed, 1));
  std::size_t rows = 0;
  for (std::size_t bytes = 0; rows < left; ++rows) {
    bytes += fixed + text_bytes(chunk, first + rows);
    if (bytes > kChunkBytes) break;
  }
  return rows;
}

}  // namespace

ChunkEncoder::ChunkEncoder(const std::vector<Dimension>& dimensions, v1::Chunk& message,
                           std::function<void()> send)
    : message_(message), send_(std::move(send)) {
  for (const Dimension& dimension : dimensions) {
    v1::Dimension& out = *message_.add_dimensions();
    out.set_name(dimension.name);
    out.set_size(dimension.size);
    out.set_logarithmic(dimension.logarithmic);
  }
}

void ChunkEncoder::write(const Chunk& chunk) {
  const Table& table = chunk.table;
  if (message_.columns().empty()) describe(table);
  for (const std::string& note : table.notes) message_.add_notes(note);
  message_.set_total_rows(chunk.total_rows);
  // For each column, how many of its values have gone out.
  std::vector<std::size_t> sent(table.columns.size());
  std::size_t row = 0;
  do {
    message_.set_offset(chunk.offset + row);
    std::size_t rows = rows_that_fit(chunk, row);
    if (rows == 0 && row < table.rows) {
      send_start_of_matrices(table, row, sent);
      rows = 1;
    }
    row += rows;
    for (std::size_t c = 0; c < sent.size(); ++c) {
      const std::size_t end = row * table.columns[c].info.width();
      put(table.columns[c], std::exchange(sent[c], end), end,
          *message_.mutable_columns(static_cast<int>(c)));
    }
    if (row == table.rows) message_.set_progress(chunk.progress);
    send(rows);
  } while (row < table.rows);
}

void ChunkEncoder::describe(const Table& table) {
  for (const Column& column : table.columns) {
    v1::Column& out = *message_.add_columns();
    out.set_name(column.info.name);
    out.set_unit(column.info.unit);
    out.set_kind(encode(column.info.kind));
    out.set_matrix_dimension(static_cast<std::uint32_t>(column.info.matrix_dimension));
  }
}

// Leaves no more of the row's matrices than fits into the message that completes it.
void ChunkEncoder::send_start_of_matrices(const Table& table, std::size_t row,
                                          std::vector<std::size_t>& sent) {
  const auto is_matrix = [](const Column& column) {
    return column.info.kind == ColumnKind::kMatrix;
  };
  const auto matrices = static_cast<std::size_t>(std::ranges::count_if(table.columns, is_matrix));
  for (std::size_t c = 0; c < sent.size(); ++c) {
    const Column& column = table.columns[c];
    if (!is_matrix(column)) continue;
    const std::size_t piece = kChunkBytes / sizeof(double) / matrices;
    for (; (row + 1) * column.info.width() - sent[c] > piece; sent[c] += piece) {
      put(column, sent[c], sent[c] + piece, *message_.mutable_columns(static_cast<int>(c)));
      send(0);
    }
  }
}

void ChunkEncoder::send(std::size_t rows) {
  message_.set_rows(rows);
  send_();
  message_.clear_dimensions();
  message_.clear_notes();
  for (v1::Column& column : *message_.mutable_columns()) {
    column.clear_numbers();
    column.clear_flags();
    column.clear_texts();
  }
}

}  // namespace baht::server
