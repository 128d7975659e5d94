// CSV with one header row, quoted as RFC 4180 says.
#include <algorithm>
#include <cctype>

#include "baht/cli/output/writer.h"

namespace baht::cli {
namespace {

/// Whether a spreadsheet could take `text` for a formula that does something. A signed word such as
/// the axis "+x" or the pulse "-90@30" has no bracket, bar or other means to call anything.
bool could_run(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (text.starts_with('=') || text.starts_with('@')) return true;
  return (text.starts_with('+') || text.starts_with('-')) &&
         !std::ranges::all_of(text.substr(1), [](unsigned char c) {
           return std::isalnum(c) != 0 || c == ' ' || c == '.' || c == '-' || c == '@';
         });
}

void append_text(std::string& out, std::string_view text) {
  // Semicolons and tabs separate cells too, in some spreadsheets' settings.
  const bool quoted = text.find_first_of(",\"\r\n;\t") != text.npos;
  if (quoted) out += '"';
  if (could_run(text)) out += '\'';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  if (quoted) out += '"';
}

class CsvWriter final : public ResultWriter {
 public:
  void write(const client::Table& table, std::string& out) override {
    if (!started_) {
      append_line(table, out, [&](const client::Column& column) { append_text(out, column.name); });
      started_ = true;
    }
    for (std::size_t row = 0; row < table.rows; ++row) {
      append_line(table, out, [&](const client::Column& column) {
        if (column.kind == client::ColumnKind::kText) {
          append_text(out, column.texts[row]);
        } else {
          append_exact(out, column, row);
        }
      });
    }
  }

  void finish(const client::Table& table, std::string& out) override { write(table, out); }

 private:
  template <class AppendCell>
  static void append_line(const client::Table& table, std::string& out, AppendCell append_cell) {
    const std::size_t start = out.size();
    for (const client::Column& column : table.columns) {
      if (&column != &table.columns.front()) out += ',';
      append_cell(column);
    }
    // Readers skip an empty line, which would lose the row.
    if (out.size() == start) out += "\"\"";
    out += '\n';
  }

  bool started_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_csv_writer() { return std::make_unique<CsvWriter>(); }

}  // namespace baht::cli
