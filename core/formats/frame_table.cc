#include "baht/core/formats/frame_table.h"

#include <algorithm>
#include <cmath>

#include "baht/core/formats/sheet.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

enum Role : std::size_t {
  kX,
  kY,
  kZ,
  kLength,
  kSignalX,
  kSignalY,
  kSignalZ,
  kStart,
  kAxis,
  kSign,
  kNumber,
  kPulses,
  kPulseTime,
  kRoles
};

constexpr std::array<std::string_view, kRoles> kNames = {
    "x",     "y",    "z",    "length", "signal_x", "signal_y", "signal_z",
    "start", "axis", "sign", "frame",  "pulses",   "pulses"};

std::optional<Role> role_of(const Heading& heading) {
  if (heading.name == "duration") return kLength;
  if (heading.name == "pulses" && !heading.unit.empty()) return kPulseTime;
  const auto* found = std::ranges::find(kNames, heading.name);
  if (found == kNames.end()) return std::nullopt;
  return static_cast<Role>(found - kNames.begin());
}

/// Two of x, y and z make a header, so that one with a slip in it gets a message about the slip.
std::size_t header_score(const std::vector<Heading>& headings) {
  std::size_t known = 0;
  std::size_t components = 0;
  for (const Heading& heading : headings) {
    const std::optional<Role> role = role_of(heading);
    known += role ? 1 : 0;
    components += role && *role <= kZ ? 1 : 0;
  }
  return components >= 2 ? known : 0;
}

bool is_tau(std::string_view unit) {
  return lower_case(unit) == "tau" || lower_case(unit) == "taus";
}

/// Whether a column numbers the rows, as the unnamed index of a data frame does.
bool counts_rows(const Sheet& sheet, std::size_t column) {
  std::size_t next = sheet.rows.front().cells[column] == "0" ? 0 : 1;
  return std::ranges::all_of(
      sheet.rows, [&](const SheetRow& row) { return row.cells[column] == std::to_string(next++); });
}

using Columns = std::array<std::optional<std::size_t>, kRoles>;

Columns find_columns(const Sheet& sheet) {
  Columns columns;
  for (std::size_t i = 0; i < sheet.headings.size(); ++i) {
    const Heading& heading = sheet.headings[i];
    if (heading.text.empty() && counts_rows(sheet, i)) continue;
    const std::optional<Role> role = role_of(heading);
    if (!role) {
      refuse(
          "line {}: {} is not known; a table of frames has x, y, z and length, and may have "
          "signal_x, signal_y and signal_z",
          sheet.header_line,
          heading.text.empty() ? "a column with no heading" : "the column " + quote(heading.text));
    }
    if (const std::optional<std::size_t> first = columns[*role]) {
      refuse("line {}: the columns {} and {} both give {}; keep one", sheet.header_line,
             quote(sheet.headings[*first].text), quote(heading.text), kNames[*role]);
    }
    columns[*role] = i;
  }
  const bool signal = columns[kSignalX] || columns[kSignalY] || columns[kSignalZ];
  for (std::size_t role = kX; role <= (signal ? kSignalZ : kLength); ++role) {
    if (columns[role]) continue;
    refuse("line {}: the column {} is missing; a table of frames needs {}", sheet.header_line,
           kNames[role], role <= kLength ? "x, y, z and length" : "all of the signal or none");
  }
  return columns;
}

/// Reads the cells of one row.
struct FrameReader {
  const Sheet& sheet;
  const Columns& columns;
  const SheetRow& row;

  std::size_t column(std::size_t role) const { return columns[role].value(); }
  const std::string& cell(std::size_t role) const { return row.cells[column(role)]; }

  [[noreturn]] void fail(std::size_t role, std::string_view rule) const {
    refuse_cell(sheet, row, column(role), rule);
  }

  /// The cell's own unit, or else that of its heading.
  std::string_view unit(std::size_t role) const {
    const std::string_view text = cell(role);
    const std::size_t last = text.find_last_of("0123456789.,");
    std::string_view own = trimmed(last == text.npos ? text : text.substr(last + 1));
    if (own.starts_with('*')) own = trimmed(own.substr(1));
    return own.empty() ? sheet.headings[column(role)].unit : own;
  }

  /// The number before the unit, times 10^shift.
  double number(std::size_t role, int shift = 0) const {
    const std::string text = with_decimal_point(sheet, row, column(role));
    const std::optional<Decimal> decimal = leading_decimal(text);
    if (!decimal) fail(role, "write a number");
    if (decimal->rest.find_first_of("0123456789.") != text.npos) {
      fail(role, "write one number, with no thousands separator");
    }
    const std::optional<double> value = decimal->value(shift);
    if (!value) fail(role, "it must be 0 or between 1e-308 and 1e308 in size");
    return *value;
  }

  double pure_number(std::size_t role) const {
    const double value = number(role);
    if (!unit(role).empty()) fail(role, "this column takes numbers with no unit");
    return value;
  }

  double field(std::size_t role, bool in_hz) const {
    const double plain = number(role);
    if (unit(role).empty()) {
      if (in_hz && plain != 0) fail(role, "other fields are frequencies, so it needs a unit too");
      return plain;
    }
    const std::optional<int> exponent = unit_exponent(unit(role), Quantity::kFrequency);
    if (!exponent) {
      fail(role,
           fmt::format("the unit {} is not one of Hz, kHz, MHz, GHz and THz", quote(unit(role))));
    }
    return number(role, *exponent);
  }

  Delay time(std::size_t role) const {
    constexpr double kLongestWithoutUnit = 0.01;
    if (is_tau(cell(role))) return {.taus = 1};
    const double plain = number(role);
    if (plain < 0) fail(role, "a time cannot be negative");
    if (is_tau(unit(role))) return {.taus = plain};
    if (unit(role).empty()) {
      if (plain < kLongestWithoutUnit) return {.seconds = plain};
      fail(role, fmt::format("give it a unit, or head the column {0}_taus, {0}_s or '{0} (ns)'",
                             kNames[role]));
    }
    const std::optional<int> exponent = unit_exponent(unit(role), Quantity::kTime);
    if (!exponent) {
      fail(role,
           fmt::format("the unit {} is not one of tau, s, ms, us, ns and ps", quote(unit(role))));
    }
    return {.seconds = number(role, *exponent)};
  }

  bool has_frequency() const {
    return std::ranges::any_of(std::array{kX, kY, kZ}, [&](Role role) {
      return unit_exponent(unit(role), Quantity::kFrequency).has_value();
    });
  }

  Frame frame(bool in_hz) const {
    Frame result{.field = {field(kX, in_hz), field(kY, in_hz), field(kZ, in_hz)},
                 .length = time(kLength),
                 .in_hz = in_hz};
    if (columns[kSignalX] && !(cell(kSignalX) + cell(kSignalY) + cell(kSignalZ)).empty()) {
      result.signal = {pure_number(kSignalX), pure_number(kSignalY), pure_number(kSignalZ)};
    }
    return result;
  }

  /// Columns that repeat what others say must agree with them, or an edit would be ignored.
  void check_start(const Delay& elapsed) const {
    if (!columns[kStart] || cell(kStart).empty()) return;
    const Delay start = time(kStart);
    const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-6 * b; };
    if (near(start.taus, elapsed.taus) && near(start.seconds, elapsed.seconds)) return;
    fail(kStart, "that is not the sum of the lengths above, so correct it or delete the column");
  }

  void check_axis(const Components& field) const {
    if (!columns[kAxis] || cell(kAxis).empty()) return;
    const std::string axis = lower_case(cell(kAxis));
    const double length = std::hypot(field[0], field[1], field[2]);
    for (std::size_t k = 0; k < 3; ++k) {
      const std::string name = fmt::format("{}{}", field[k] < 0 ? '-' : '+', kNames[k]);
      if (std::abs(field[k]) > (1 - 1e-9) * length && (axis == name || "+" + axis == name)) return;
    }
    fail(kAxis, "x, y and z do not point that way, so correct it or delete the column");
  }

  void check_pulse_time() const {
    if (!columns[kPulseTime] || cell(kPulseTime).empty() || number(kPulseTime) == 0) return;
    fail(kPulseTime, "in a table of frames pulses take no time, so give the sequence in notation");
  }

  /// A sign kept in the file would cancel unseen against the same one in the request.
  void check_sign() const {
    if (!columns[kSign] || pure_number(kSign) == 1) return;
    fail(kSign,
         "a file does not choose the waveform, so delete the column and ask for the signal: ac, "
         "or a sign for each frame");
  }
};

}  // namespace

std::optional<Sequence> read_frame_table(std::string_view text, const Limits& limits) {
  const std::optional<Sheet> sheet = read_sheet(text, header_score, limits.steps);
  if (!sheet) return std::nullopt;
  if (sheet->rows.empty()) refuse("line {}: the header has no frames below it", sheet->header_line);
  const Columns columns = find_columns(*sheet);
  const bool in_hz = std::ranges::any_of(sheet->rows, [&](const SheetRow& row) {
    return FrameReader{*sheet, columns, row}.has_frequency();
  });

  Sequence frames;
  Delay elapsed;
  for (const SheetRow& row : sheet->rows) {
    const FrameReader reader{*sheet, columns, row};
    const Frame frame = reader.frame(in_hz);
    reader.check_pulse_time();
    reader.check_start(elapsed);
    reader.check_axis(frame.field);
    if (frame.length == Delay{}) continue;
    reader.check_sign();
    elapsed = {elapsed.taus + frame.length.taus, elapsed.seconds + frame.length.seconds};
    frames.emplace_back(frame);
  }
  if (frames.empty()) refuse("every frame has length 0; at least one must last");
  return frames;
}

}  // namespace baht
