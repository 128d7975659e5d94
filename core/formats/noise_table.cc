#include "baht/core/formats/noise_table.h"

#include <algorithm>
#include <array>

#include "baht/core/formats/sheet.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t start = 0;
  for (std::size_t at = 0; (at = text.find(from, start)) != kNowhere; start = at + from.size()) {
    result.append(text, start, at - start).append(to);
  }
  text = result.append(text, start);
}

/// What follows the first of `names` that is the heading's first words, without brackets or gaps.
std::optional<std::string> unit_after(const Heading& heading,
                                      std::initializer_list<std::string_view> names) {
  std::string words = lower_case(heading.text);
  std::ranges::replace(words, '_', ' ');
  for (const std::string_view name : names) {
    if (!words.starts_with(name) || is_letter(words[name.size()])) continue;
    std::string unit = heading.text.substr(name.size());
    for (const std::string_view word : {"(f)", "(F)"}) replace_all(unit, word, "");
    for (const std::string_view word : {"per", "Per", "PER"}) replace_all(unit, word, "/");
    replace_all(unit, "\u00B2", "2");
    std::erase_if(unit, [](char c) { return std::string_view(" _()[]^*").find(c) != kNowhere; });
    return unit.substr(unit.starts_with('/') ? 1 : 0);
  }
  return std::nullopt;
}

std::optional<std::string> frequency_unit(const Heading& heading) {
  return unit_after(heading, {"frequency", "frequencies", "freq", "f"});
}

std::optional<std::string> density_unit(const Heading& heading) {
  return unit_after(heading, {"density", "densities", "psd", "power spectral density",
                              "spectral density", "noise density", "noise", "spectrum", "s"});
}

/// The power of ten in "kHz2/Hz", or in the "Hz" that it cancels to.
std::optional<int> density_exponent(std::string_view unit) {
  const std::size_t square = unit.find("2/");
  if (square == kNowhere) return unit_exponent(unit, Quantity::kFrequency);
  const std::optional<int> above = unit_exponent(unit.substr(0, square), Quantity::kFrequency);
  const std::optional<int> below = unit_exponent(unit.substr(square + 2), Quantity::kFrequency);
  if (!above || !below) return std::nullopt;
  return 2 * *above - *below;
}

std::size_t noise_header_score(const std::vector<Heading>& headings) {
  const auto has = [&](auto unit_of) {
    return std::ranges::any_of(headings, [&](const Heading& h) { return unit_of(h).has_value(); });
  };
  return has(frequency_unit) && has(density_unit) ? 2 : 0;
}

Sheet find_sheet(const std::string& text) {
  if (std::optional<Sheet> sheet = read_sheet(text, noise_header_score, NoiseTable::kMostRows)) {
    return std::move(*sheet);
  }
  // Only a file that starts with its numbers can have no units that would be overlooked.
  const std::string_view first = trimmed(trimmed(text).substr(0, trimmed(text).find('\n')));
  for (const char separator : std::string_view(";\t, ")) {
    if (!leading_decimal(first) || first.find(separator) == kNowhere) continue;
    std::optional<Sheet> sheet;
    try {
      sheet = read_sheet(fmt::format("frequency{}density\n{}", separator, text), noise_header_score,
                         NoiseTable::kMostRows);
    } catch (const InvalidInput&) {
      // Its line numbers count a header that the file does not have.
      break;
    }
    if (!sheet || sheet->headings.size() != 2) break;
    for (SheetRow& row : sheet->rows) --row.line;
    return std::move(*sheet);
  }
  refuse(
      "no table of noise was found; it needs the header frequency_hz,density_hz2_per_hz, or else "
      "two numbers on every line, and at most {} rows",
      NoiseTable::kMostRows);
}

struct NoiseColumn {
  std::size_t index = 0;
  int exponent = 0;
};

/// The frequencies, then the densities.
std::array<NoiseColumn, 2> find_noise_columns(const Sheet& sheet) {
  std::array<std::optional<NoiseColumn>, 2> columns;
  for (std::size_t i = 0; i < sheet.headings.size(); ++i) {
    const Heading& heading = sheet.headings[i];
    // A data frame's index.
    if (i == 0 && heading.text.empty()) continue;
    const bool is_frequency = frequency_unit(heading).has_value();
    const auto unit = is_frequency ? frequency_unit(heading) : density_unit(heading);
    std::optional<NoiseColumn>& column = columns[is_frequency ? 0 : 1];
    if (!unit || column) {
      refuse(
          "line {}: {} is one too many; a table of noise has a frequency and a density",
          sheet.header_line,
          heading.text.empty() ? "a column with no heading" : "the column " + quote(heading.text));
    }
    std::optional<int> exponent = 0;
    if (!unit->empty()) {
      exponent =
          is_frequency ? unit_exponent(*unit, Quantity::kFrequency) : density_exponent(*unit);
    }
    if (!exponent) {
      refuse("line {}: the unit of the column {} is not known; convert it to {}", sheet.header_line,
             quote(heading.text), is_frequency ? "Hz, kHz, MHz or GHz" : "Hz^2/Hz, one-sided");
    }
    column = {i, *exponent};
  }
  if (!columns[0] || !columns[1]) {
    refuse("line {}: the column of {} is empty", sheet.header_line,
           columns[0] ? "densities" : "frequencies");
  }
  return {*columns[0], *columns[1]};
}

double read_cell(const Sheet& sheet, const SheetRow& row, const NoiseColumn& column,
                 bool is_frequency) {
  const std::string text = with_decimal_point(sheet, row, column.index);
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) refuse_cell(sheet, row, column.index, "write a number");
  std::optional<int> exponent = column.exponent;
  if (const std::string_view unit = trimmed(decimal->rest); !unit.empty()) {
    exponent = is_frequency ? unit_exponent(unit, Quantity::kFrequency) : std::nullopt;
  }
  if (!exponent) {
    refuse_cell(sheet, row, column.index,
                "write one number, with no thousands separator, and put the unit in the heading");
  }
  const std::optional<double> value = decimal->value(*exponent);
  if (!value || *value < 0 || *value > 1e30) {
    refuse_cell(sheet, row, column.index, "it must be 0 or between 1e-308 and 1e30");
  }
  return *value;
}

}  // namespace

NoiseTable read_noise_table(const std::string& text) {
  const Sheet sheet = find_sheet(text);
  if (sheet.rows.size() < 2) {
    refuse("a table of noise needs at least 2 rows, but this has {}", sheet.rows.size());
  }
  const auto [frequency, density] = find_noise_columns(sheet);
  NoiseTable table;
  for (const SheetRow& row : sheet.rows) {
    const double frequency_hz = read_cell(sheet, row, frequency, true);
    if (!table.frequencies_hz.empty() && frequency_hz <= table.frequencies_hz.back()) {
      refuse_cell(sheet, row, frequency.index, "frequencies must rise from row to row");
    }
    table.frequencies_hz.push_back(frequency_hz);
    table.densities_hz2_per_hz.push_back(read_cell(sheet, row, density, false));
  }
  return table;
}

}  // namespace baht
