#include "baht/core/formats/tables/frame_table.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/angular.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/tables/cell.h"

namespace baht {
namespace {
namespace frame_table {

enum FrameColumn : std::size_t {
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
  kPulses,
  kPulsesTime,
  kFrame
};

constexpr std::string_view kHeadings[] = {
    "x",     "y",    "z",    "length duration", "signal_x",    "signal_y", "signal_z",
    "start", "axis", "sign", "pulses",          "pulses_time", "frame"};

/// Two of x, y and z make a header, so that one with a slip in it gets a message about the slip.
std::size_t score(const std::vector<ColumnHeading>& headings) {
  std::size_t known = 0;
  std::size_t components = 0;
  for (const ColumnHeading& heading : headings) {
    const auto role = role_named(heading, kHeadings);
    known += role ? 1 : 0;
    components += role && *role <= kZ ? 1 : 0;
  }
  return components >= 2 ? known : 0;
}

ColumnPlaces find_columns(Sheet& sheet) {
  // Only its unit tells pulses_s from pulses.
  for (ColumnHeading& heading : sheet.headings) {
    if (heading.name == kHeadings[kPulses] && !heading.unit.empty()) {
      heading.name = kHeadings[kPulsesTime];
    }
  }
  ColumnPlaces columns = find_roles(
      sheet, kHeadings,
      "a table of frames has x, y, z and length, and may have signal_x, signal_y and signal_z");
  const bool signal = columns[kSignalX] || columns[kSignalY] || columns[kSignalZ];
  for (std::size_t role = kX; role <= (signal ? kSignalZ : kLength); ++role) {
    if (columns[role]) continue;
    refuse("line {}: the column {} is missing; a table of frames needs {}", sheet.header_line,
           usual_name(kHeadings, role),
           role <= kLength ? "x, y, z and length" : "all of the signal or none");
  }
  return columns;
}

/// Reads the cells of one row.
struct FrameRowReader {
  const Sheet& sheet;
  const ColumnPlaces& columns;
  const SheetRow& row;

  std::size_t column(std::size_t role) const { return columns[role].value(); }
  const std::string& cell(std::size_t role) const { return row.cells[column(role)]; }

  SheetCell at(std::size_t role) const { return {sheet, row, column(role)}; }

  [[noreturn]] void fail(std::size_t role, std::string_view rule) const { at(role).fail(rule); }

  double field(std::size_t role, bool in_hz) const {
    if (!in_hz) return at(role).unit().empty() ? at(role).number() : at(role).frequency();
    const auto number = leading_rate(cell(role));
    if (at(role).unit().empty() && number && !number->two_pi && at(role).number() != 0)
      fail(role, "other fields are frequencies, so it needs a unit too");
    return at(role).rate();
  }

  bool has_frequency() const {
    return std::ranges::any_of(std::array{kX, kY, kZ}, [&](FrameColumn role) {
      const auto number = leading_rate(cell(role));
      return (number && number->two_pi) || (!at(role).unit().empty() && rate_unit(at(role).unit()));
    });
  }

  Frame frame(bool in_hz) const {
    Frame result{.field = {field(kX, in_hz), field(kY, in_hz), field(kZ, in_hz)},
                 .length = at(kLength).time(),
                 .in_hz = in_hz};
    if (columns[kSignalX] && !(cell(kSignalX) + cell(kSignalY) + cell(kSignalZ)).empty()) {
      result.signal = {at(kSignalX).pure_number(), at(kSignalY).pure_number(),
                       at(kSignalZ).pure_number()};
    }
    return result;
  }

  /// Columns that repeat what others say must agree with them, or an edit would be ignored.
  void check_start(const Delay& elapsed) const {
    if (!columns[kStart] || cell(kStart).empty()) return;
    const Delay start = at(kStart).time();
    const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-6 * b; };
    if (near(start.taus, elapsed.taus) && near(start.seconds, elapsed.seconds)) return;
    fail(kStart, "that is not the sum of the lengths above, so correct it or delete the column");
  }

  void check_axis(const Components& field) const {
    if (!columns[kAxis]) return;
    // A spreadsheet takes "+z" for a formula. It saves that as "=+z" or as "#NAME?", unless an
    // apostrophe marks it as text.
    std::string axis = lower_case(cell(kAxis));
    if (axis.starts_with('\'') || axis.starts_with('=')) axis.erase(0, 1);
    if (axis.empty() || axis == "#name?") return;
    const double length = std::hypot(field[0], field[1], field[2]);
    for (std::size_t k = 0; k < 3; ++k) {
      const std::string name = fmt::format("{}{}", field[k] < 0 ? '-' : '+', kHeadings[k]);
      if (std::abs(field[k]) > (1 - 1e-9) * length && (axis == name || "+" + axis == name)) return;
    }
    fail(kAxis, "x, y and z do not point that way, so correct it or delete the column");
  }

  void check_pulse_time() const {
    if (!columns[kPulsesTime] || cell(kPulsesTime).empty() || at(kPulsesTime).number() == 0) return;
    fail(kPulsesTime, "in a table of frames pulses take no time, so give the sequence in notation");
  }

  int sign() const {
    const double value = columns[kSign] ? at(kSign).pure_number() : 1;
    if (value != 0 && std::abs(value) != 1) fail(kSign, "it must be -1, 0 or 1");
    return static_cast<int>(value);
  }
};

Sequence frames_in(Sheet& sheet) {
  const ColumnPlaces columns = find_columns(sheet);
  const bool in_hz = std::ranges::any_of(sheet.rows, [&](const SheetRow& row) {
    poll_stop();
    return FrameRowReader{sheet, columns, row}.has_frequency();
  });

  Sequence frames;
  Delay elapsed;
  bool steady = true;
  for (const SheetRow& row : sheet.rows) {
    poll_stop();
    const FrameRowReader reader{sheet, columns, row};
    Frame frame = reader.frame(in_hz);
    reader.check_pulse_time();
    reader.check_start(elapsed);
    reader.check_axis(frame.field);
    if (frame.length == Delay{}) continue;
    frame.sign = reader.sign();
    steady &= frame.sign == 1;
    elapsed = {elapsed.taus + frame.length.taus, elapsed.seconds + frame.length.seconds};
    frames.emplace_back(frame);
  }
  if (frames.empty()) refuse("every frame has length 0; at least one must last");
  // Signs of 1 are what is written when no signal is asked for, so they leave it open.
  if (steady) {
    for (Step& step : frames) std::get<Frame>(step).sign.reset();
  }
  return frames;
}

}  // namespace frame_table
}  // namespace

bool is_frame_table(std::string_view text) { return has_header(text, frame_table::score); }

Sequence read_frame_table(std::string_view text, const Limits& limits) {
  Sheet sheet = read_headed_sheet(text, frame_table::score, limits.steps);
  return frame_table::frames_in(sheet);
}

}  // namespace baht
