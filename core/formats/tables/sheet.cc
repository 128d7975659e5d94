#include "baht/core/formats/tables/sheet.h"

#include <algorithm>
#include <utility>

#include "baht/core/base/angular.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/tables/rows.h"
#include "baht/core/formats/tables/unit_row.h"

namespace baht {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kHeaderLines = 100;
constexpr std::size_t kHeaderBytes = std::size_t{1} << 16;
constexpr std::size_t kMostColumns = 1024;
constexpr std::size_t kLongestNumber = 4096;

using RowCells = std::vector<std::string>;

std::string_view after_line(std::string_view text) {
  return text.substr(std::min(text.find('\n'), text.size() - 1) + 1);
}

/// Whether `text` starts with the line under a Markdown table's header, such as "|---|:-:|".
bool starts_with_rule(std::string_view text) {
  const std::string_view line = text.substr(0, std::min(text.find('\n'), kHeaderBytes));
  return line.find_first_not_of("|-: \t") == kNone && line.find('|') != kNone &&
         line.find('-') != kNone;
}

struct SheetHeader {
  std::vector<ColumnHeading> headings;
  std::size_t line = 0;
  std::size_t known = 0;
  /// Stands at the row below.
  RowReader reader;
};

/// The header that `reader` stands at, if it scores. No more is read than a header can be long.
std::optional<SheetHeader> header_at(const RowReader& reader, const HeaderScore& score) {
  const std::string_view text = reader.rest();
  RowReader window = reader.over(text.substr(0, kHeaderBytes), reader.line());
  RowCells cells;
  const std::optional<std::size_t> width = window.next(cells, {.widest = kMostColumns});
  if (!width || *width > kMostColumns || (window.rest().empty() && text.size() > kHeaderBytes)) {
    return std::nullopt;
  }
  std::vector<ColumnHeading> headings(cells.size());
  std::ranges::transform(cells, headings.begin(), heading_of);
  const std::size_t known = score(headings);
  if (known == 0) return std::nullopt;
  return SheetHeader{std::move(headings), reader.line(), known,
                     reader.over(text.substr(window.rest().data() - text.data()), window.line())};
}

std::optional<SheetHeader> find_header(std::string_view text, const HeaderScore& score) {
  std::optional<SheetHeader> best;
  std::size_t best_rank = 0;
  std::string separators = ",\t; ";
  for (std::size_t line = 1; line <= kHeaderLines && !text.empty(); ++line) {
    const std::string_view start = text.substr(0, kHeaderBytes);
    const std::string_view content = trimmed(after_spaces(start.substr(0, start.find('\n'))));
    const std::size_t quoted = content.starts_with('"') ? 1 : 0;
    if (lower_case(content.substr(quoted, 4)) == "sep=" && content.size() > quoted + 4) {
      separators = content[quoted + 4];
    }
    const bool commented = content.starts_with('#');
    const std::string_view below = after_line(text);
    const bool markdown = !commented && starts_with_rule(below);
    const auto consider = [&](char separator, bool wide) {
      const std::string_view row = commented ? text.substr(text.find('#') + 1) : text;
      std::optional<SheetHeader> header = header_at({row, separator, line, wide}, score);
      if (!header) return;
      // A comment that only describes the columns loses to any real header.
      const std::size_t rank = header->known + (commented ? 0 : kMostColumns);
      if (rank <= best_rank) return;
      best_rank = rank;
      best = std::move(header);
      if (markdown) best->reader = best->reader.over(after_line(below), line + 2);
    };
    for (const char separator : markdown ? "|" : separators) consider(separator, false);
    if (!commented && may_be_full_width(content)) {
      for (const char separator : {',', ';'}) consider(separator, true);
    }
    text = below;
  }
  return best;
}

void refuse_rows_above(std::string_view text, const SheetHeader& header) {
  RowReader reader = header.reader.over(text, 1);
  const std::size_t width = header.headings.size();
  RowCells cells;
  while (reader.line() < header.line && !reader.rest().empty()) {
    const std::size_t line = reader.line();
    if (reader.next(cells, {.kept = width}) != width) continue;
    const auto numbers = std::ranges::count_if(
        cells, [](const std::string& cell) { return leading_decimal(cell).has_value(); });
    if (2 * numbers > std::ssize(cells)) {
      refuse("line {} holds numbers above the header in line {}; put the header first", line,
             header.line);
    }
  }
}

/// Moves the header's reader past a row of units, if the first row is one.
void read_unit_row(SheetHeader& header) {
  RowReader reader = header.reader;
  const std::size_t columns = header.headings.size();
  RowCells cells;
  while (!reader.rest().empty()) {
    const std::size_t line = reader.line();
    const auto width = reader.next(cells, {.widest = columns, .joins = false});
    if (width == 0U) continue;
    // Between spaces, nothing shows which heading a unit stands under unless each has one.
    const bool fits = width && (reader.separator() != ' ' || width == columns);
    if (fits && take_units(cells, line, header.headings)) header.reader = reader;
    return;
  }
}

/// Calls `visit` with the line and the cells of each row that is not blank, up to the last cell
/// that is not. Refuses a row that does not fit the header.
template <class Visit>
void for_each_row(const SheetHeader& header, const Visit& visit) {
  const std::size_t columns = header.headings.size();
  RowCells cells;
  for (RowReader reader = header.reader; !reader.rest().empty();) {
    const std::size_t line = reader.line();
    const auto width = reader.next(cells, {.kept = columns, .widest = kMostColumns});
    if (!width) refuse("line {} opens a quote that is never closed", line);
    if (*width == 0) continue;
    // Between spaces, nothing shows which cell is the missing one.
    if (*width > columns || (*width < columns && reader.separator() == ' ')) {
      refuse("line {} has {}{} cells, but the header in line {} has {}{}", line,
             *width > kMostColumns ? "more than " : "", std::min(*width, kMostColumns), header.line,
             columns,
             reader.separator() == ',' ? "; between commas, write decimals with a point" : "");
    }
    visit(line, cells);
  }
}

struct SheetExtent {
  std::size_t rows = 0;
  /// Those that are neither labels nor blank from top to bottom.
  std::vector<std::size_t> columns;
};

/// Reads the table without keeping it, so that one which is too large takes no memory.
SheetExtent measure(const SheetHeader& header, std::size_t most_rows, std::size_t bytes) {
  const std::size_t width = header.headings.size();
  std::vector<bool> filled(width);
  SheetExtent extent;
  for_each_row(header, [&](std::size_t line, const RowCells& cells) {
    if (++extent.rows > most_rows) {
      refuse("line {}: the table is past the limit of {} rows", line, most_rows);
    }
    for (std::size_t i = 0; i < cells.size(); ++i) filled[i] = filled[i] || !cells[i].empty();
  });
  for (std::size_t i = 0; i < width; ++i) {
    const ColumnHeading& heading = header.headings[i];
    if (!is_label(heading) && (filled[i] || !heading.text.empty())) extent.columns.push_back(i);
  }
  // A small table is left to its importer, which can name the column that it does not know.
  constexpr std::size_t kFewCells = 100'000;
  constexpr std::size_t kSpareColumns = 8;
  const std::size_t cells = extent.rows * extent.columns.size();
  if (cells > kFewCells && extent.columns.size() > header.known + kSpareColumns) {
    refuse("line {}: the header has {} columns, of which only {} are known; delete the others",
           header.line, extent.columns.size(), header.known);
  }
  if (cells > kFewCells && cells > 4 * bytes + width) {
    refuse("line {}: the rows below the header lack most of their cells", header.line);
  }
  return extent;
}

/// The first mark in the number that a cell starts with.
struct DecimalMark {
  char character = 0;
  /// As in 1,250 and 12.500, but not in 0.125.
  bool could_group = false;
};

DecimalMark mark_in(std::string_view cell) {
  cell = cell.substr(0, kLongestNumber);
  constexpr std::string_view kDigits = "0123456789";
  if (cell.find_first_of("pP\xCF") != kNone) {
    // In "2pi*1,250" the number is the one after pi or π.
    const std::optional<WrittenNumber> number = leading_rate(cell);
    if (number) cell.remove_prefix(number->decimal.mantissa.data() - cell.data());
  }
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t at = cell.find_first_not_of(kDigits);
  if (at == kNone || (cell[at] != '.' && cell[at] != ',')) return {};
  const std::size_t end = std::min(cell.find_first_not_of(kDigits, at + 1), cell.size());
  const bool exponent = end < cell.size() && (cell[end] == 'e' || cell[end] == 'E');
  return {cell[at], at >= 1 && at <= 3 && cell[0] != '0' && end - at == 4 && !exponent};
}

}  // namespace

ColumnHeading heading_of(std::string_view written) {
  ColumnHeading heading{.text = narrowed(written)};
  std::string_view text = heading.text;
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
  const auto drop = [&](std::string_view end) {
    const bool found = heading.name.ends_with(end);
    if (found) heading.name.resize(heading.name.size() - end.size());
    return found;
  };
  if (unit_exponent(heading.unit, Quantity::kTime) && (drop("_rad") || drop("_rad_per"))) {
    heading.unit.insert(0, "rad/");
  }
  // "rabi/2pi (MHz)" is the Rabi frequency in MHz.
  if (unit_exponent(heading.unit, Quantity::kFrequency) && !drop("_2pi")) drop("_2π");
  return heading;
}

bool is_label(const ColumnHeading& heading) {
  std::string_view name = heading.name;
  if (name.ends_with('s')) name.remove_suffix(1);
  return name == "note" || name == "comment" || name == "name" || name == "label" ||
         name == "description" || name == "remark";
}

std::vector<SheetRow> read_rows(std::string_view text, char separator, std::size_t most_cells) {
  std::vector<SheetRow> rows;
  std::size_t count = 0;
  for (RowReader reader(text, separator); !reader.rest().empty();) {
    SheetRow row{reader.line()};
    const std::optional<std::size_t> width = reader.next(row.cells, {.widest = most_cells - count});
    if (!width || (count += *width) > most_cells) return {};
    if (*width > 0) rows.push_back(std::move(row));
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

std::vector<SheetRow> opening_rows(std::string_view text, char separator) {
  constexpr std::size_t kBytes = 4096;
  if (text.size() > kBytes) text = text.substr(0, text.rfind('\n', kBytes) + 1);
  return read_rows(text, separator, kBytes);
}

bool opens_with_headings(std::string_view text, std::initializer_list<std::string_view> names) {
  return std::ranges::any_of(kCellSeparators, [&](char separator) {
    const std::vector<SheetRow> rows = opening_rows(text, separator);
    if (rows.size() < 2 || !std::ranges::all_of(rows[1].cells, is_unitless_number)) return false;
    return std::ranges::all_of(names, [&](std::string_view name) {
      return std::ranges::any_of(
          rows[0].cells, [&](const std::string& cell) { return heading_of(cell).name == name; });
    });
  });
}

bool is_unitless_number(const std::string& cell) {
  return leading_decimal(cell) && cell.find_first_not_of("0123456789+-.,eE") == cell.npos;
}

void settle_spelling(Sheet& sheet, char separator) {
  for (SheetRow& row : sheet.rows) {
    for (std::string& cell : row.cells) {
      poll_stop();
      // A full-width comma that did not separate must not become a decimal one.
      if (may_be_full_width(cell)) cell = narrowed(cell, ",");
      const DecimalMark mark = mark_in(cell);
      sheet.decimal_point |= mark.character == '.' && !mark.could_group;
      sheet.decimal_comma |= mark.character == ',' && !mark.could_group;
    }
  }
  // Spreadsheets write semicolons where the comma is the decimal mark.
  sheet.decimal_comma |= separator == ';' && !sheet.decimal_point;
}

bool has_header(std::string_view text, const HeaderScore& score) {
  return find_header(text, score).has_value();
}

std::optional<Sheet> read_sheet(std::string_view text, const HeaderScore& score,
                                std::size_t most_rows) {
  std::optional<SheetHeader> header = find_header(text, score);
  if (!header) return std::nullopt;
  refuse_rows_above(text, *header);
  read_unit_row(*header);
  const SheetExtent extent = measure(*header, most_rows, text.size());

  Sheet sheet{.header_line = header->line};
  for (const std::size_t i : extent.columns) sheet.headings.push_back(header->headings[i]);
  sheet.rows.reserve(extent.rows);
  for_each_row(*header, [&](std::size_t line, RowCells& cells) {
    SheetRow row{line, RowCells(extent.columns.size())};
    for (std::size_t k = 0; k < row.cells.size() && extent.columns[k] < cells.size(); ++k) {
      row.cells[k] = std::move(cells[extent.columns[k]]);
    }
    if (!std::ranges::all_of(row.cells, &std::string::empty)) sheet.rows.push_back(std::move(row));
  });
  settle_spelling(sheet, header->reader.separator());
  return sheet;
}

Sheet read_headed_sheet(std::string_view text, const HeaderScore& score, std::size_t most_rows) {
  std::optional<Sheet> sheet = read_sheet(text, score, most_rows);
  if (!sheet) refuse("the table has no header in its first {} lines", kHeaderLines);
  return std::move(*sheet);
}

std::string with_decimal_point(const Sheet& sheet, const SheetRow& row, std::size_t column) {
  poll_stop();
  if (row.cells[column].size() > kLongestNumber)
    refuse_cell(sheet, row, column, "write one number");
  std::string cell = row.cells[column];
  const DecimalMark mark = mark_in(cell);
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
  if (const ColumnHeading& heading = sheet.headings[column]; heading.line != 0) {
    refuse("line {}: value {} of {} is {}; {}", heading.line, &row - sheet.rows.data() + 1,
           quote(heading.text), cell.empty() ? "empty" : quote(cell), rule);
  }
  refuse("line {}: {} is {}; {}", row.line, quote(sheet.headings[column].text),
         cell.empty() ? "empty" : quote(cell), rule);
}

}  // namespace baht
