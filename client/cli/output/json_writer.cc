// One JSON object, a row a line. It is written by hand because a library would hold it all at once.
#include <fmt/core.h>

#include <cmath>
#include <vector>

#include "baht/cli/output/writer.h"

namespace baht::cli {
namespace {

using client::Column;
using client::ColumnKind;

void append_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    if (static_cast<unsigned char>(c) < 0x20) {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

/// JSON has no infinity. These strings are the ones in protobuf's JSON mapping.
void append_number(std::string& out, double value) {
  if (std::isinf(value)) {
    out += value > 0 ? "\"Infinity\"" : "\"-Infinity\"";
  } else {
    append_exact(out, value);
  }
}

/// Calls `append_item` for 0 to count − 1, with commas between, inside the two `brackets`.
template <class AppendItem>
void append_list(std::string& out, std::string_view brackets, std::size_t count,
                 AppendItem append_item) {
  out += brackets[0];
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0) out += ", ";
    append_item(i);
  }
  out += brackets[1];
}

void append_matrix(std::string& out, const Column& column, std::size_t row) {
  const std::size_t side = column.matrix_dimension;
  append_list(out, "{}", 2, [&](std::size_t part) {
    out += part == 0 ? "\"real\": " : "\"imag\": ";
    append_list(out, "[]", side, [&](std::size_t i) {
      append_list(out, "[]", side, [&](std::size_t j) {
        append_number(out, column.numbers[row * column.width() + 2 * (i * side + j) + part]);
      });
    });
  });
}

void append_cell(std::string& out, const Column& column, std::size_t row) {
  switch (column.kind) {
    case ColumnKind::kNumber:
      return append_number(out, column.numbers[row]);
    case ColumnKind::kText:
      return append_string(out, column.texts[row]);
    case ColumnKind::kMatrix:
      return append_matrix(out, column, row);
    default:
      return append_exact(out, column, row);
  }
}

class JsonWriter final : public ResultWriter {
 public:
  void write(const client::Table& table, std::string& out) override {
    if (!started_) start(table, out);
    for (std::size_t row = 0; row < table.rows; ++row) {
      out += any_rows_ ? ",\n    " : "\n    ";
      any_rows_ = true;
      append_list(out, "{}", keys_.size(), [&](std::size_t i) {
        out += keys_[i];
        append_cell(out, table.columns[i], row);
      });
    }
  }

  void finish(const client::Table& table, std::string& out) override {
    write(table, out);
    out += "\n  ],\n  \"notes\": ";
    append_list(out, "[]", table.notes.size(),
                [&](std::size_t i) { append_string(out, table.notes[i]); });
    out += "\n}\n";
  }

 private:
  void start(const client::Table& table, std::string& out) {
    started_ = true;
    for (const Column& column : table.columns) {
      append_string(keys_.emplace_back(), column.name);
      keys_.back() += ": ";
    }
    out += "{\n  \"units\": ";
    append_list(out, "{}", keys_.size(), [&](std::size_t i) {
      out += keys_[i];
      append_string(out, table.columns[i].unit);
    });
    out += ",\n  \"dimensions\": ";
    append_list(out, "[]", table.dimensions.size(), [&](std::size_t i) {
      const client::Dimension& dimension = table.dimensions[i];
      out += "{\"name\": ";
      append_string(out, dimension.name);
      out += fmt::format(R"(, "size": {}, "logarithmic": {}}})", dimension.size,
                         dimension.logarithmic);
    });
    out += ",\n  \"rows\": [";
  }

  std::vector<std::string> keys_;
  bool started_ = false;
  bool any_rows_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_json_writer() { return std::make_unique<JsonWriter>(); }

}  // namespace baht::cli
