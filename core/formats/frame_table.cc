#include "baht/core/formats/frame_table.h"

#include <algorithm>
#include <cmath>

#include "baht/core/formats/cell.h"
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

  Cell at(std::size_t role) const { return {sheet, row, column(role)}; }

  [[noreturn]] void fail(std::size_t role, std::string_view rule) const { at(role).fail(rule); }

  double field(std::size_t role, bool in_hz) const {
    const double plain = at(role).number();
    if (!at(role).unit().empty()) return at(role).frequency();
    if (in_hz && plain != 0) fail(role, "other fields are frequencies, so it needs a unit too");
    return plain;
  }

  bool has_frequency() const {
    return std::ranges::any_of(std::array{kX, kY, kZ}, [&](Role role) {
      return unit_exponent(at(role).unit(), Quantity::kFrequency).has_value();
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
    if (!columns[kPulseTime] || cell(kPulseTime).empty() || at(kPulseTime).number() == 0) return;
    fail(kPulseTime, "in a table of frames pulses take no time, so give the sequence in notation");
  }

  /// A sign kept in the file would cancel unseen against the same one in the request.
  void check_sign() const {
    if (!columns[kSign] || at(kSign).pure_number() == 1) return;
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
