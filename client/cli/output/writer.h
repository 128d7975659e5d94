// The output formats. Each turns a result into text piece by piece, in bounded memory.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "baht/cli/output/table_style.h"
#include "baht/client/table.h"

namespace baht::cli {

enum class OutputFormat { kTable, kCsv, kJson };

/// The format called "table", "csv" or "json", in any letter case. Throws InvalidInput.
OutputFormat format_named(std::string_view text);

class ResultWriter {
 public:
  virtual ~ResultWriter() = default;
  /// Appends to `out` the text for the result's next rows, which are all those of `table`.
  virtual void write(const client::Table& table, std::string& out) = 0;
  /// Appends what remains. `table` has the result's columns and notes, and no rows.
  virtual void finish(const client::Table& table, std::string& out) = 0;
};

std::unique_ptr<ResultWriter> make_writer(OutputFormat format, const TableStyle& style = {});
std::unique_ptr<ResultWriter> make_table_writer(const TableStyle& style);
std::unique_ptr<ResultWriter> make_csv_writer();
std::unique_ptr<ResultWriter> make_json_writer();

/// Appends the shortest text that reads back as `value`; "inf" or "-inf" for an infinity.
void append_exact(std::string& out, double value);

/// Appends a number, integer or flag cell in full. Throws std::runtime_error for another kind.
void append_exact(std::string& out, const client::Column& column, std::size_t row);

}  // namespace baht::cli
