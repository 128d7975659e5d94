// The readable table: rounded numbers with SI prefixes, lined up at their decimal points.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "baht/cli/output/writer.h"
#include "baht/core/base/units.h"

namespace baht::cli {
namespace {

using client::Column;
using client::ColumnKind;

/// A result up to this long is held back, so that each column can be as narrow as its cells allow.
constexpr std::uint64_t kMostHeldRows = 1000;
constexpr std::size_t kGap = 2;
constexpr int kErrorDigits = 2;
constexpr std::size_t kProductWidth = 20;
/// A remainder below this fraction of a term's norm would not show in its digits.
constexpr double kRestNoise = 1e-9;
/// A longer list of symmetries goes into a footnote.
constexpr std::size_t kMostSymmetryWidth = 11;

bool is_error_estimate(std::string_view name) {
  return name == "alpha_error" || name == "coherence_error";
}

/// Whether a column's scale is 1, so that its rounding noise lies at a fixed decimal place.
bool is_fraction(std::string_view name) {
  constexpr auto kStems =
      std::to_array<std::string_view>({"alpha", "ax", "ay", "az", "x", "y", "z", "sx", "sy", "sz",
                                       "fidelity", "coherence", "fringe", "dipolar"});
  return !is_error_estimate(name) && std::ranges::count(kStems, name.substr(0, name.find('_'))) > 0;
}

/// What stands before a radius of this kind.
std::string_view radius_mark(std::string_view kind) {
  return kind == "exact" ? "" : kind == "at-least" ? "≥" : "≈";
}

std::string rounded(double value, std::chars_format format, int precision) {
  std::array<char, 330> digits;  // The largest double, written out.
  const auto end = std::to_chars(digits.begin(), digits.end(), value, format, precision).ptr;
  std::string_view text(digits.begin(), end);
  if (text.starts_with('-') && text.find_first_not_of("-0.") == text.npos) text.remove_prefix(1);
  return std::string(text);
}

/// A cell's parts: up to the decimal point, from there to the unit, and the unit with its space.
/// The first is set flush right and the others flush left. Words are all second part.
using Parts = std::array<std::string_view, 3>;

Parts split_number(std::string_view cell) {
  const std::size_t unit = std::min(cell.find(' '), cell.size());
  const std::size_t point = std::min(cell.find_first_of(".e"), unit);
  return {cell.substr(0, point), cell.substr(point, unit - point), cell.substr(unit)};
}

/// How one column is shown.
struct ColumnLayout {
  std::size_t index = 0;
  std::string heading;
  bool numeric = false;
  bool fraction = false;
  /// Whether the error column says how many of its digits mean anything.
  bool has_error = false;
  int digits = kTableDigits;
  std::array<std::size_t, 3> widths{};

  Parts split(std::string_view cell) const {
    return numeric ? split_number(cell) : Parts{"", cell, ""};
  }
  std::size_t cell_width() const { return widths[0] + widths[1] + widths[2]; }
  std::size_t width() const { return std::max(cell_width(), characters(heading)); }
};

std::string cell_text(const ColumnLayout& layout, const Column& column, std::size_t row,
                      double error) {
  if (column.kind == ColumnKind::kText) {
    std::string text = column.texts[row];
    std::ranges::replace_if(
        text, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
    return text;
  }
  if (column.kind != ColumnKind::kNumber || !std::isfinite(column.numbers[row])) {
    std::string text;
    append_exact(text, column, row);
    return text;
  }
  const double value = column.numbers[row];
  if (layout.fraction) return rounded(value, std::chars_format::fixed, layout.digits);
  int digits = layout.digits;
  if (layout.has_error && error > 0) {
    if (std::abs(value) <= error) return "~0";
    digits = static_cast<int>(
        std::clamp<double>(std::ceil(std::log10(std::abs(value) / error)), 1, digits));
  }
  return column.unit.empty() ? rounded(value, std::chars_format::general, digits)
                             : format_value(value, column.unit, digits);
}

/// A line for each of a row's spin products, and one for what they leave out.
std::string product_lines(const client::Table& table, std::size_t row) {
  const double error = table["error_hz"].numbers[row];
  std::string lines;
  const auto add = [&](const Column& strength, std::string_view name) {
    const std::string value = cell_text({.has_error = true}, strength, row, error);
    lines.append(kProductWidth - std::min(kProductWidth, characters(value)), ' ');
    lines.append(value).append(kGap, ' ').append(name) += '\n';
  };
  for (std::size_t i = 0; i + 1 < table.columns.size(); ++i) {
    const Column& column = table.columns[i];
    if (column.kind != ColumnKind::kText || !column.name.starts_with("product_")) continue;
    if (column.texts[row].empty()) return lines;
    add(table[column.name + "_hz"], cell_text({}, column, row, 0));
  }
  const Column& rest = table["rest_hz"];
  if (rest.numbers[row] > std::max(error, kRestNoise * table["norm_hz"].numbers[row])) {
    add(rest, "in further products (norm)");
  }
  return lines;
}

class TableWriter final : public ResultWriter {
 public:
  explicit TableWriter(TableStyle style) : style_(std::move(style)) {}

  void write(const client::Table& table, std::string& out) override {
    if (layouts_.empty()) lay_out(table);
    const Column* errors = style_.error_column.empty() ? nullptr : &table[style_.error_column];
    for (std::size_t row = 0; row < table.rows; ++row) {
      for (ColumnLayout& layout : layouts_) {
        const Column& column = table.columns[layout.index];
        std::string& cell =
            cells_.emplace_back(cell_text(layout, column, row, errors ? errors->numbers[row] : 0));
        if (column.name == "radius_s" && style_.hidden.contains("radius_kind")) {
          cell.insert(0, radius_mark(table["radius_kind"].texts[row]));
        }
        if (style_.symmetry_footnotes && column.name == "symmetry" &&
            cell.size() > kMostSymmetryWidth) {
          cell = footnotes_.try_emplace(cell, "[" + std::to_string(footnotes_.size() + 1) + "]")
                     .first->second;
        }
        const Parts parts = layout.split(cell);
        for (std::size_t i = 0; i < parts.size(); ++i) {
          layout.widths[i] = std::max(layout.widths[i], characters(parts[i]));
        }
      }
      below_.push_back(style_.products_below ? product_lines(table, row) : "");
    }
    rows_ += table.rows;
    if (table.total_rows > kMostHeldRows || rows_ >= table.total_rows) release(out);
  }

  void finish(const client::Table& table, std::string& out) override {
    if (layouts_.empty()) lay_out(table);
    release(out);
    for (const auto& [text, mark] : footnotes_) out.append(mark).append(" ").append(text) += '\n';
  }

 private:
  void lay_out(const client::Table& table) {
    for (std::size_t index = 0; index < table.columns.size(); ++index) {
      const Column& column = table.columns[index];
      const bool is_error = column.name == style_.error_column;
      if (is_error && style_.hide_error_column) continue;
      const bool is_product = column.name.starts_with("product_") || column.name == "rest_hz";
      if (is_product && style_.products_below) continue;
      if (style_.hidden.contains(column.name) && !style_.swept_digits.contains(column.name))
        continue;
      // The cells carry the unit, with a prefix that the name's ending would contradict.
      ColumnLayout layout{index, heading_of(column)};
      if (column.name == "pulses_s") layout.heading = "width";
      if (column.name == "norm_integral") layout.heading = "norm";
      if (column.name == "within_paper_bound") layout.heading = "<1.087";
      if (column.name == "within_pi_bound") layout.heading = "<π";
      layout.numeric = column.kind == ColumnKind::kNumber || column.kind == ColumnKind::kInteger;
      layout.fraction = column.unit.empty() && is_fraction(column.name);
      if (const auto swept = style_.swept_digits.find(column.name);
          swept != style_.swept_digits.end()) {
        layout.digits = swept->second;
      } else if (is_error || is_error_estimate(column.name)) {
        layout.digits = kErrorDigits;
      } else if (!style_.error_column.empty()) {
        layout.has_error = column.unit == table[style_.error_column].unit;
      }
      if (table.total_rows > kMostHeldRows) leave_room(layout, column, table);
      layouts_.push_back(layout);
    }
  }

  /// Makes a column wide enough for the rows still to come. An unusual cell widens it further.
  static void leave_room(ColumnLayout& layout, const Column& column, const client::Table& table) {
    const auto digits = static_cast<std::size_t>(layout.digits);
    if (column.kind == ColumnKind::kInteger) {
      layout.widths = {std::to_string(table.total_rows).size(), 0, 0};
    } else if (layout.fraction) {
      layout.widths = {2, 1 + digits, 0};
    } else if (column.kind == ColumnKind::kNumber && column.unit.empty()) {
      layout.widths = {1 + digits, 4 + digits, 0};
    } else if (column.kind == ColumnKind::kNumber) {
      layout.widths = {4, digits, 2 + characters(column.unit)};
    }
  }

  static void end_line(std::string& out) {
    while (out.ends_with(' ')) out.pop_back();
    out += '\n';
  }

  void append_headings(std::string& out) const {
    for (const ColumnLayout& layout : layouts_) {
      const std::size_t spare = layout.width() - characters(layout.heading);
      out.append(layout.numeric ? spare : 0, ' ').append(layout.heading);
      out.append((layout.numeric ? 0 : spare) + kGap, ' ');
    }
    end_line(out);
  }

  /// Writes the held cells.
  void release(std::string& out) {
    if (!std::exchange(started_, true)) append_headings(out);
    auto cell = cells_.begin();
    for (const std::string& lines : below_) {
      const std::size_t line_start = out.size();
      for (const ColumnLayout& layout : layouts_) {
        if (style_.wrap_last_column && &layout == &layouts_.back() && !layout.numeric) {
          out += wrapped(*cell++, characters(std::string_view(out).substr(line_start)));
          break;
        }
        const auto [whole, rest, unit] = layout.split(*cell++);
        const std::size_t spare = layout.width() - layout.cell_width();
        out.append((layout.numeric ? spare : 0) + layout.widths[0] - characters(whole), ' ');
        out.append(whole).append(rest).append(layout.widths[1] - characters(rest), ' ');
        out.append(unit).append(
            layout.widths[2] - characters(unit) + (layout.numeric ? 0 : spare) + kGap, ' ');
      }
      end_line(out);
      out += lines;
    }
    cells_.clear();
    below_.clear();
  }

  TableStyle style_;
  /// Each footnote's text, with its mark.
  std::map<std::string, std::string> footnotes_;
  std::vector<ColumnLayout> layouts_;
  /// The cells not yet written, row by row.
  std::vector<std::string> cells_;
  /// What follows each of those rows.
  std::vector<std::string> below_;
  std::uint64_t rows_ = 0;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<ResultWriter> make_table_writer(const TableStyle& style) {
  return std::make_unique<TableWriter>(style);
}

}  // namespace baht::cli
