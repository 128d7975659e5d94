#include "baht/core/formats/noise/table.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/noise/headings.h"
#include "baht/core/formats/tables/sheet.h"

namespace baht {
namespace {
namespace spectrum_file {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr double kTurn = 2 * std::numbers::pi;

/// A title may have the right words too, so known units count, and so does having no other words.
std::size_t noise_header_score(const std::vector<ColumnHeading>& headings) {
  std::size_t frequency = 0;
  std::size_t density = 0;
  std::size_t nothing_else = 1;
  for (const ColumnHeading& heading : headings) {
    if (const auto column = density_column(heading.text)) {
      const std::size_t known = column->unit.in_full ? 3 : 2;
      density = std::max<std::size_t>(density, column->problem.empty() ? known : 1);
    } else if (const auto axis = frequency_column(heading.text)) {
      frequency = std::max<std::size_t>(frequency, axis->problem.empty() ? 2 : 1);
    } else if (!heading.text.empty() && !is_label(heading)) {
      nothing_else = 0;
    }
  }
  return frequency > 0 && density > 0 ? frequency + density + nothing_else : 0;
}

Sheet find_sheet(const std::string& text) {
  if (std::optional<Sheet> sheet = read_sheet(text, noise_header_score, NoiseTable::kMostRows)) {
    return std::move(*sheet);
  }
  // Only a file that starts with its numbers can have no units that would be overlooked.
  const std::string_view first = trimmed(trimmed(text).substr(0, trimmed(text).find('\n')));
  for (const char separator : kCellSeparators) {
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

struct SpectrumColumns {
  std::size_t frequency = 0;
  std::size_t density = 0;
  SpectralRate frequency_unit;
  DensityUnit density_unit;
};

[[noreturn]] void refuse_unit(const Sheet& sheet, std::size_t column, std::string_view problem) {
  refuse("line {}: the unit of the column {} {}", sheet.header_line,
         quote(sheet.headings[column].text), problem);
}

SpectrumColumns find_columns(const Sheet& sheet) {
  SpectrumColumns columns;
  bool has_frequency = false;
  bool has_density = false;
  for (std::size_t i = 0; i < sheet.headings.size(); ++i) {
    const std::string& heading = sheet.headings[i].text;
    // A data frame's index.
    if (i == 0 && heading.empty()) continue;
    const auto density = density_column(heading);
    const auto frequency = density ? std::nullopt : frequency_column(heading);
    if (density && !std::exchange(has_density, true)) {
      if (!density->problem.empty()) refuse_unit(sheet, i, density->problem);
      columns.density = i;
      columns.density_unit = density->unit;
    } else if (frequency && !std::exchange(has_frequency, true)) {
      if (!frequency->problem.empty()) refuse_unit(sheet, i, frequency->problem);
      columns.frequency = i;
      columns.frequency_unit = frequency->unit;
    } else {
      refuse("line {}: {} is one too many; a table of noise has a frequency and a density",
             sheet.header_line,
             heading.empty() ? "a column with no heading" : "the column " + quote(heading));
    }
  }
  if (!has_frequency || !has_density) {
    refuse("line {}: the column of {} is empty", sheet.header_line,
           has_frequency ? "densities" : "frequencies");
  }
  return columns;
}

class SpectrumRowReader {
 public:
  SpectrumRowReader(const Sheet& sheet, const SpectrumColumns& columns, double gamma_hz_per_t)
      : sheet_(sheet), columns_(columns), gamma_hz_per_t_(gamma_hz_per_t) {}

  double frequency_hz(const SheetRow& row) const {
    const std::string text = with_decimal_point(sheet_, row, columns_.frequency);
    const Decimal decimal = number_in(text, row, columns_.frequency);
    const std::optional<SpectralRate> unit =
        trimmed(decimal.rest).empty() ? columns_.frequency_unit : spectral_rate(decimal.rest);
    if (!unit) refuse_cell(sheet_, row, columns_.frequency, kOneNumber);
    if (unit->angular && !columns_.density_unit.in_full) {
      refuse_unit(sheet_, columns_.density,
                  "is ambiguous beside frequencies in rad/s, since it may be per Hz or per rad/s, "
                  "and of a detuning in Hz or in rad/s; write it in full, as Hz^2/Hz, "
                  "Hz^2/(rad/s), (rad/s)^2/Hz or (rad/s)^2/(rad/s)");
    }
    return value_of(decimal, unit->exponent, row, columns_.frequency) / (unit->angular ? kTurn : 1);
  }

  double density_hz2_per_hz(const SheetRow& row) const {
    const DensityUnit& unit = columns_.density_unit;
    const std::string text = with_decimal_point(sheet_, row, columns_.density);
    const Decimal decimal = number_in(text, row, columns_.density);
    if (!trimmed(decimal.rest).empty()) refuse_cell(sheet_, row, columns_.density, kOneNumber);
    const SpectralRate& band = unit.band;
    const int exponent = unit.is_root ? unit.of.exponent : 2 * unit.of.exponent - band.exponent;
    double density = value_of(decimal, exponent, row, columns_.density);
    if (unit.is_root) density *= density * std::pow(10.0, -band.exponent);
    const double hertz = unit.is_field ? gamma_hz_per_t_ : unit.of.angular ? 1 / kTurn : 1;
    // A band of 1 Hz is 2π rad/s wide, and has a mirror image among the negative frequencies.
    density *= hertz * hertz * (band.angular ? kTurn : 1) * (unit.two_sided ? 2 : 1);
    if (density > kLargest) {
      refuse_cell(sheet_, row, columns_.density,
                  fmt::format("that is {} Hz^2/Hz, past the limit of 1e30", density));
    }
    return density;
  }

 private:
  static constexpr double kLargest = 1e30;
  static constexpr std::string_view kOneNumber =
      "write one number, with no thousands separator, and put the unit in the heading";

  Decimal number_in(std::string_view text, const SheetRow& row, std::size_t column) const {
    const std::optional<Decimal> decimal = leading_decimal(text);
    if (!decimal) refuse_cell(sheet_, row, column, "write a number");
    return *decimal;
  }

  double value_of(const Decimal& decimal, int exponent, const SheetRow& row,
                  std::size_t column) const {
    const std::optional<double> value = decimal.value(exponent);
    if (!value || *value < 0 || *value > kLargest) {
      refuse_cell(sheet_, row, column, "it must be 0 or between 1e-308 and 1e30");
    }
    return *value;
  }

  const Sheet& sheet_;
  SpectrumColumns columns_;
  double gamma_hz_per_t_;
};

void note_conversion(const DensityUnit& unit, double gamma_hz_per_t,
                     std::vector<std::string>& notes) {
  if (unit.is_field) {
    notes.push_back(fmt::format("The noise's field became a detuning with gamma = {}/T.",
                                exact_frequency(gamma_hz_per_t)));
  }
  const bool per_radian = unit.band.angular;
  if (per_radian || unit.of.angular || unit.two_sided) {
    notes.push_back(fmt::format(
        "The noise was taken as {}-sided: its variance is the table's integral over {} {}.",
        unit.two_sided ? "two" : "one", unit.two_sided ? "positive and negative" : "positive",
        per_radian ? "angular frequencies, with no factor of 1/2pi" : "frequencies in Hz"));
  }
}

}  // namespace spectrum_file
}  // namespace

NoiseTable read_noise_table(const std::string& text, std::optional<double> gamma_hz_per_t,
                            std::vector<std::string>& notes) {
  const Sheet sheet = spectrum_file::find_sheet(text);
  if (sheet.rows.size() < 2) {
    refuse("a table of noise needs at least 2 rows, but this has {}", sheet.rows.size());
  }
  const spectrum_file::SpectrumColumns columns = spectrum_file::find_columns(sheet);
  if (gamma_hz_per_t && !columns.density_unit.is_field) {
    refuse(
        "it is not of a magnetic field, so leave out --gamma (gamma_hz_per_t in the API), or head "
        "the densities with a unit such as T^2/Hz");
  }
  const double gamma = gamma_hz_per_t.value_or(kElectronHzPerT);
  const spectrum_file::SpectrumRowReader rows(sheet, columns, gamma);
  NoiseTable table;
  std::vector<double>& frequencies = table.frequencies_hz;
  for (const SheetRow& row : sheet.rows) {
    poll_stop();
    const double frequency_hz = rows.frequency_hz(row);
    if (!frequencies.empty() && frequency_hz == frequencies.back()) {
      refuse_cell(sheet, row, columns.frequency, "the row before has the same frequency");
    }
    if (frequencies.size() >= 2 &&
        (frequency_hz > frequencies.back()) != (frequencies[1] > frequencies[0])) {
      refuse_cell(sheet, row, columns.frequency,
                  "frequencies must all rise or all fall from row to row");
    }
    frequencies.push_back(frequency_hz);
    table.densities_hz2_per_hz.push_back(rows.density_hz2_per_hz(row));
  }
  spectrum_file::note_conversion(columns.density_unit, gamma, notes);
  return rising(std::move(table));
}

}  // namespace baht
