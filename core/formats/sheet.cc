#include "baht/core/formats/sheet.h"

#include <algorithm>
#include <utility>

#include "baht/core/formats/spelling.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kHeaderLines = 100;
constexpr std::size_t kMostColumns = 1024;

using Cells = std::vector<std::string>;

bool is_unit(std::string_view word) {
  const std::string lower = lower_case(word);
  return lower == "tau" || lower == "taus" || lower == "deg" || lower == "degrees" ||
         lower == "rad" || unit_exponent(word, Quantity::kTime) ||
         unit_exponent(word, Quantity::kFrequency);
}

std::string plain_but_for_tabs(std::string_view text) {
  std::string plain;
  for (std::size_t tab = text.find('\t'); tab != kNone; tab = text.find('\t')) {
    plain.append(plain_spelling(text.substr(0, tab))).append(1, '\t');
    text.remove_prefix(tab + 1);
  }
  return plain + plain_spelling(text);
}

/// Reads one row after another. A separator of ' ' stands for any run of spaces and tabs.
struct RowReader {
  std::string_view rest;
  char separator;
  std::size_t line;

  /// Nothing if a quote is not closed.
  std::optional<Cells> next() {
    Cells cells;
    do {
      skip_spaces();
      if (at_comment()) rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
      std::string cell;
      if (take('"') && !read_quoted(cell)) return std::nullopt;
      while (!rest.empty() && rest[0] != '\n' && !at_separator()) {
        cell += rest[0];
        rest.remove_prefix(1);
        if (cell.back() == ' ' && at_comment()) {
          rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
        }
      }
      add(cells, trimmed(cell));
    } while (take(separator) || (separator == ' ' && take('\t')));
    if (take('\n')) ++line;
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return cells;
  }

  bool take(char c) {
    if (!rest.starts_with(c)) return false;
    rest.remove_prefix(1);
    return true;
  }

  void skip_spaces() {
    while (take(' ') || (separator != '\t' && take('\t'))) {
    }
  }

  bool at_separator() const {
    return rest[0] == separator || (separator == ' ' && rest[0] == '\t');
  }

  /// A spreadsheet's error value, such as #REF!, is a cell: as a comment it would hide its row.
  bool at_comment() const {
    return rest.starts_with('#') &&
           std::ranges::none_of(
               std::array{"#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#N/A"},
               [&](const char* error) { return rest.starts_with(error); });
  }

  bool read_quoted(std::string& cell) {
    while (!rest.empty()) {
      if (take('"') && !rest.starts_with('"')) return true;
      if (rest[0] == '\n') ++line;
      cell += rest[0] == '\n' ? ' ' : rest[0];
      rest.remove_prefix(1);
    }
    return false;
  }

  /// Spaces also stand inside "x (kHz)" and "250 ns".
  void add(Cells& cells, std::string_view cell) const {
    if (separator == ' ' && !cells.empty()) {
      const std::optional<Decimal> before = leading_decimal(cells.back());
      const bool bare = before && !std::ranges::any_of(before->rest, is_letter);
      if (cell.starts_with('(') || cell.starts_with('[') || (bare && is_unit(cell))) {
        cells.back().append(" ").append(cell);
        return;
      }
    }
    if (cells.size() <= kMostColumns || !cell.empty()) cells.emplace_back(cell);
  }
};

struct Header {
  std::vector<Heading> headings;
  std::size_t line = 0;
  /// Stands at the row below.
  RowReader reader{};
};

std::optional<Header> find_header(std::string_view text, const HeaderScore& score) {
  std::optional<Header> best;
  std::size_t best_rank = 0;
  std::string separators = ",\t; ";
  for (std::size_t line = 1; line <= kHeaderLines && !text.empty(); ++line) {
    const std::string_view content = trimmed(text.substr(0, text.find('\n')));
    const std::size_t quoted = content.starts_with('"') ? 1 : 0;
    if (lower_case(content.substr(quoted, 4)) == "sep=" && content.size() > quoted + 4) {
      separators = content[quoted + 4];
    }
    const bool commented = content.starts_with('#');
    for (const char separator : separators) {
      RowReader reader{commented ? text.substr(text.find('#') + 1) : text, separator, line};
      const Cells cells = reader.next().value_or(Cells{});
      if (cells.size() > kMostColumns) continue;
      std::vector<Heading> headings(cells.size());
      std::ranges::transform(cells, headings.begin(), heading_of);
      const std::size_t known = score(headings);
      // A comment that only describes the columns loses to any real header.
      const std::size_t rank = known + (commented ? 0 : kMostColumns);
      if (known == 0 || rank <= best_rank) continue;
      best_rank = rank;
      best = {std::move(headings), line, reader};
    }
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  return best;
}

void refuse_rows_above(std::string_view text, const Header& header) {
  RowReader reader{text, header.reader.separator, 1};
  while (reader.line < header.line && !reader.rest.empty()) {
    const std::size_t line = reader.line;
    const Cells cells = reader.next().value_or(Cells{});
    const auto numbers = std::ranges::count_if(
        cells, [](const std::string& cell) { return leading_decimal(cell).has_value(); });
    if (cells.size() == header.headings.size() && 2 * numbers > std::ssize(cells)) {
      refuse("line {} holds numbers above the header in line {}; put the header first", line,
             header.line);
    }
  }
}

void drop_idle_columns(Sheet& sheet) {
  for (std::size_t column = sheet.headings.size(); column-- > 0;) {
    const auto blank = [&](const SheetRow& row) { return row.cells[column].empty(); };
    const Heading& heading = sheet.headings[column];
    if (!is_label(heading) && !(heading.text.empty() && std::ranges::all_of(sheet.rows, blank)))
      continue;
    const auto offset = static_cast<std::ptrdiff_t>(column);
    sheet.headings.erase(sheet.headings.begin() + offset);
    for (SheetRow& row : sheet.rows) row.cells.erase(row.cells.begin() + offset);
  }
  std::erase_if(sheet.rows, [](const SheetRow& row) {
    return std::ranges::all_of(row.cells, &std::string::empty);
  });
}

/// The first mark in the number that a cell starts with.
struct Mark {
  char character = 0;
  /// As in 1,250 and 12.500, but not in 0.125.
  bool could_group = false;
};

Mark mark_in(std::string_view cell) {
  constexpr std::string_view kDigits = "0123456789";
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t at = cell.find_first_not_of(kDigits);
  if (at == kNone || (cell[at] != '.' && cell[at] != ',')) return {};
  const std::size_t end = std::min(cell.find_first_not_of(kDigits, at + 1), cell.size());
  const bool exponent = end < cell.size() && (cell[end] == 'e' || cell[end] == 'E');
  return {cell[at], at >= 1 && at <= 3 && cell[0] != '0' && end - at == 4 && !exponent};
}

}  // namespace

Heading heading_of(std::string_view text) {
  Heading heading{.text = std::string(text)};
  const std::size_t open = text.find_first_of("([");
  const std::size_t last_gap = text.find_last_of("_/ ");
  if (open != kNone && (text.ends_with(')') || text.ends_with(']'))) {
    heading.unit = trimmed(text.substr(open + 1, text.size() - open - 2));
    text = text.substr(0, open);
  } else if (last_gap != kNone && is_unit(text.substr(last_gap + 1))) {
    heading.unit = text.substr(last_gap + 1);
    text = text.substr(0, last_gap);
  }
  for (const char c : lower_case(text)) {
    const bool gap = c == ' ' || c == '_' || c == '-' || c == '/';
    if (!gap || !(heading.name.empty() || heading.name.ends_with('_'))) {
      heading.name += gap ? '_' : c;
    }
  }
  if (heading.name.ends_with('_')) heading.name.pop_back();
  return heading;
}

bool is_label(const Heading& heading) {
  std::string_view name = heading.name;
  if (name.ends_with('s')) name.remove_suffix(1);
  return name == "note" || name == "comment" || name == "name" || name == "label" ||
         name == "description" || name == "remark";
}

std::vector<SheetRow> read_rows(std::string_view text, char separator, std::size_t most_cells) {
  const std::string plain = plain_but_for_tabs(text);
  std::vector<SheetRow> rows;
  std::size_t count = 0;
  for (RowReader reader{plain, separator, 1}; !reader.rest.empty();) {
    const std::size_t line = reader.line;
    std::optional<Cells> cells = reader.next();
    if (!cells || (count += cells->size()) > most_cells) return {};
    if (!cells->empty()) rows.push_back({line, std::move(*cells)});
  }
  if (rows.empty()) return rows;
  const auto blanks = [](const SheetRow& row) {
    return std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin();
  };
  const auto margin = blanks(rows.back());
  for (SheetRow& row : rows) {
    row.cells.erase(row.cells.begin(), row.cells.begin() + std::min(margin, blanks(row)));
  }
  return rows;
}

void find_decimal_marks(Sheet& sheet, char separator) {
  for (const SheetRow& row : sheet.rows) {
    for (const std::string& cell : row.cells) {
      const Mark mark = mark_in(cell);
      sheet.decimal_point |= mark.character == '.' && !mark.could_group;
      sheet.decimal_comma |= mark.character == ',' && !mark.could_group;
    }
  }
  // Spreadsheets write semicolons where the comma is the decimal mark.
  sheet.decimal_comma |= separator == ';' && !sheet.decimal_point;
}

std::optional<Sheet> read_sheet(std::string_view text, const HeaderScore& score,
                                std::size_t most_rows) {
  const std::string plain = plain_but_for_tabs(text);
  std::optional<Header> header = find_header(plain, score);
  if (!header) return std::nullopt;
  refuse_rows_above(plain, *header);

  Sheet sheet{.header_line = header->line, .headings = std::move(header->headings)};
  const std::size_t width = sheet.headings.size();
  RowReader& reader = header->reader;
  while (!reader.rest.empty()) {
    const std::size_t line = reader.line;
    std::optional<Cells> cells = reader.next();
    if (!cells) refuse("line {} opens a quote that is never closed", line);
    if (cells->empty()) continue;
    // Between spaces, nothing shows which cell is the missing one.
    if (cells->size() > width || (cells->size() < width && reader.separator == ' ')) {
      refuse("line {} has {} cells, but the header in line {} has {}{}", line, cells->size(),
             sheet.header_line, width,
             reader.separator == ',' ? "; between commas, write decimals with a point" : "");
    }
    // The second bound keeps a wide header over short rows from filling the memory.
    if (sheet.rows.size() == most_rows || sheet.rows.size() * width > 4 * plain.size()) {
      refuse(
          "line {}: the table is past the limit of {} rows, or its rows lack most of their cells",
          line, most_rows);
    }
    cells->resize(width);
    sheet.rows.push_back({line, std::move(*cells)});
  }
  drop_idle_columns(sheet);
  find_decimal_marks(sheet, reader.separator);
  return sheet;
}

std::string with_decimal_point(const Sheet& sheet, const SheetRow& row, std::size_t column) {
  std::string cell = row.cells[column];
  const Mark mark = mark_in(cell);
  const bool doubtful =
      mark.character == ',' ? sheet.decimal_point || !sheet.decimal_comma : sheet.decimal_comma;
  if (mark.could_group && doubtful) {
    refuse_cell(sheet, row, column,
                "its mark could be a decimal one or separate thousands, so write it without, or "
                "with a fourth decimal");
  }
  std::ranges::replace(cell, ',', '.');
  return cell;
}

void refuse_cell(const Sheet& sheet, const SheetRow& row, std::size_t column,
                 std::string_view rule) {
  const std::string& cell = row.cells[column];
  if (const Heading& heading = sheet.headings[column]; heading.line != 0) {
    refuse("line {}: value {} of {} is {}; {}", heading.line, &row - sheet.rows.data() + 1,
           quote(heading.text), cell.empty() ? "empty" : quote(cell), rule);
  }
  refuse("line {}: {} is {}; {}", row.line, quote(sheet.headings[column].text),
         cell.empty() ? "empty" : quote(cell), rule);
}

}  // namespace baht
