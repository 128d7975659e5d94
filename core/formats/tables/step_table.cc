#include "baht/core/formats/tables/step_table.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/formats/angle.h"
#include "baht/core/formats/notation/step_word.h"
#include "baht/core/formats/tables/cell.h"
#include "baht/core/model/normal_form.h"

namespace baht {
namespace {
namespace step_table {

enum StepColumn : std::size_t { kAngle, kRabi, kPhase, kKind, kDuration, kWait, kAlongZ };

constexpr std::string_view kHeadings[] = {"angle flip_angle rotation rotation_angle",
                                          "rabi rabi_frequency rabi_rate",
                                          "phase axis",
                                          "type kind operation",
                                          "duration length width",
                                          "delay wait",
                                          "z"};

/// "step" heads either the rows' numbers or their kinds.
bool is_step(const ColumnHeading& heading) { return heading.name == "step"; }

std::size_t score(const std::vector<ColumnHeading>& headings) {
  std::size_t known = 0;
  bool telling = false;
  for (const ColumnHeading& heading : headings) {
    const auto role = is_step(heading) ? kKind : role_named(heading, kHeadings);
    known += role ? 1 : 0;
    telling |= role && *role <= kKind;
  }
  return telling && known >= 2 ? known : 0;
}

double degrees_in(const SheetCell& cell) {
  const std::string text = lower_case(with_decimal_point(cell.sheet, cell.row, cell.column));
  if (const std::optional<double> radians = multiple_of_pi(text)) {
    return cell.in_range(degrees_from_radians(*radians));
  }
  const double value = cell.number();
  const std::string unit = lower_case(cell.unit());
  if (value == 0 || unit == "deg" || unit == "degree" || unit == "degrees" || unit == "\u00B0") {
    return value;
  }
  if (unit != "rad" && unit != "radian" && unit != "radians") {
    cell.fail("give it the unit deg or rad, in the cell or in the heading, as in 'angle (deg)'");
  }
  return cell.in_range(degrees_from_radians(value));
}

struct StepRowReader {
  const Sheet& sheet;
  const ColumnPlaces& columns;
  const SheetRow& row;

  SheetCell cell(StepColumn field) const { return {sheet, row, columns[field].value()}; }
  bool has(StepColumn field) const {
    return columns[field] && !cell(field).text().empty() && cell(field).text() != "-";
  }
  std::string word(StepColumn field) const {
    return has(field) ? lower_case(cell(field).text()) : "";
  }

  std::string axis() const {
    const std::string name = word(kPhase);
    return name.starts_with('+') ? name.substr(1) : name;
  }

  double phase() const {
    if (!has(kPhase)) {
      if (!columns[kPhase]) return 0;
      cell(kPhase).fail("a pulse needs an axis or a phase");
    }
    const std::optional<double> named = axis_phase(word(kPhase));
    return named ? *named : degrees_in(cell(kPhase));
  }

  /// The drive that turns by `angle`. Of the length and the Rabi frequency, either gives the other.
  Segment timed(double angle, Segment segment) const {
    const SheetCell source = cell(kAngle);
    const double turns = std::abs(angle) / 360;
    if (segment.length.taus != 0) cell(kDuration).fail("a pulse's length cannot be in taus");
    if (segment.length == Delay{}) {
      segment.length.seconds = source.in_range(turns / segment.rabi_hz);
    } else if (segment.rabi_hz == 0) {
      segment.rabi_hz = source.in_range(turns / segment.length.seconds);
    } else if (!(std::abs(segment.rabi_hz * segment.length.seconds - turns) <= 1e-6 * turns)) {
      source.fail(
          fmt::format("the Rabi frequency and the duration give {:.9g} degrees; leave one of "
                      "the three empty",
                      360 * segment.rabi_hz * segment.length.seconds));
    }
    if (angle < 0) segment.phase_deg += 180;
    return segment;
  }

  std::optional<Step> step() const {
    const double angle = has(kAngle) ? degrees_in(cell(kAngle)) : 0;
    Segment segment{.length = has(kDuration) ? cell(kDuration).time() : Delay{},
                    .rabi_hz = has(kRabi) ? cell(kRabi).rate() : 0,
                    .z_hz = has(kAlongZ) ? cell(kAlongZ).rate() : 0};
    if (segment.rabi_hz < 0)
      cell(kRabi).fail("it cannot be negative; add 180 degrees to the phase");
    const bool lasts = segment.length != Delay{};
    if (angle != 0 && (axis() == "z" || axis() == "-z")) {
      if (segment != Segment{}) cell(kPhase).fail("a z rotation has an angle and nothing else");
      return ZRotation{axis() == "z" ? angle : -angle};
    }
    if (angle == 0 && segment.rabi_hz == 0) {
      if (has(kPhase) && !has(kAngle) && !has(kRabi) && (axis() == "x" || phase() != 0)) {
        cell(kPhase).fail("a pulse also needs an angle or a Rabi frequency");
      }
    } else {
      segment.phase_deg = phase();
    }
    if (angle != 0 && (lasts || segment.rabi_hz != 0)) return timed(angle, segment);
    if (!lasts && (segment.rabi_hz != 0 || segment.z_hz != 0) && !(has(kDuration) && angle == 0)) {
      cell(segment.z_hz != 0 ? kAlongZ : kRabi).fail("it needs a duration");
    }
    if (angle != 0) return Pulse{angle, segment.phase_deg};
    if (!lasts) return std::nullopt;
    if (segment.rabi_hz != 0 && has(kAngle)) {
      cell(kAngle).fail("the row has a Rabi frequency; leave one of the two empty");
    }
    return delay_if_idle(segment);
  }

  /// The kind repeats what the numbers say, so it must agree with them.
  void check_kind(const std::optional<Step>& step) const {
    if (!has(kKind)) return;
    const std::string kind = word(kKind);
    const bool idle = !step || std::holds_alternative<Delay>(*step);
    if (kind == "delay" || kind == "wait" || kind == "free" || kind == "idle") {
      if (!idle) cell(kKind).fail("a delay has no angle and no drive");
      if (!has(kDuration) && !has(kWait)) cell(kKind).fail("a delay needs a duration");
    } else if (kind == "pulse" || kind == "rotation" || kind == "segment" || kind == "drive") {
      if (idle) cell(kKind).fail("it needs an angle, or a Rabi frequency and a duration");
    } else {
      cell(kKind).fail("write pulse or delay");
    }
  }
};

}  // namespace step_table
}  // namespace

bool is_step_table(std::string_view text) { return has_header(text, step_table::score); }

bool is_step_table_behind_comment(SequenceFile& file) {
  const ParsedNotation* notation = file.notation();
  if (notation == nullptr || !notation->as_in_papers) return false;
  const std::string_view text = file.text();
  if (text.find('#') == text.npos || !is_step_table(text)) return false;
  // If the rows do not fit it, the header was only a comment.
  try {
    read_step_table(text, file.limits());
    return true;
  } catch (const InvalidInput&) {
    return false;
  }
}

Sequence read_step_table(std::string_view text, const Limits& limits) {
  namespace table = step_table;
  Sheet sheet = read_headed_sheet(text, table::score, limits.steps);
  for (std::size_t i = 0; i < sheet.headings.size() && !sheet.rows.empty(); ++i) {
    ColumnHeading& heading = sheet.headings[i];
    if (table::is_step(heading) && !counts_rows(sheet, i)) heading.name = "type";
  }
  const ColumnPlaces columns =
      find_roles(sheet, table::kHeadings,
                 "a table of steps may have type, angle, phase, duration, rabi, z, "
                 "delay and note");
  if (!columns[table::kAngle] && !columns[table::kRabi] && columns[table::kPhase]) {
    refuse("line {}: the pulses have no size; add a column 'angle (deg)' or 'rabi (MHz)'",
           sheet.header_line);
  }
  const bool waits_first = columns[table::kWait] < (columns[table::kAngle] ? columns[table::kAngle]
                                                                           : columns[table::kRabi]);
  Sequence steps;
  for (const SheetRow& row : sheet.rows) {
    const table::StepRowReader reader{sheet, columns, row};
    const Delay wait = reader.has(table::kWait) ? reader.cell(table::kWait).time() : Delay{};
    const std::optional<Step> step = reader.step();
    reader.check_kind(step);
    if (waits_first && wait != Delay{}) steps.emplace_back(wait);
    if (step) steps.push_back(*step);
    if (!waits_first && wait != Delay{}) steps.emplace_back(wait);
    if (steps.size() > limits.steps) {
      refuse("line {}: the sequence is past the limit of {} steps", row.line, limits.steps);
    }
  }
  if (steps.empty()) refuse("line {}: no row below the header has a step", sheet.header_line);
  return steps;
}

}  // namespace baht
