#include "baht/core/formats/open_controls/reader.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/angle.h"
#include "baht/core/formats/round_off.h"
#include "baht/core/formats/tables/cell.h"
#include "baht/core/formats/yaml/document.h"
#include "baht/core/model/normal_form.h"

namespace baht {
namespace {
namespace controls {

constexpr double kTurn = 2 * std::numbers::pi;

enum OpenControlsColumn : std::size_t {
  kMaximum,
  kAzimuth,
  kAlongX,
  kAlongY,
  kRate,
  kDetuning,
  kDuration
};

constexpr std::string_view kHeadings[] = {"maximum_rabi_rate maximum_rabi_rates",
                                          "azimuthal_angles azimuthal_angle",
                                          "amplitude_x amplitudes_x",
                                          "amplitude_y amplitudes_y",
                                          "rabi_rates rabi_rate",
                                          "detuning detunings",
                                          "duration durations"};

constexpr std::string_view kContent =
    "Open Controls has duration, detuning and maximum_rabi_rate, with either amplitude_x and "
    "amplitude_y or rabi_rates and azimuthal_angles";

std::size_t score(const std::vector<ColumnHeading>& headings) {
  std::size_t known = 0;
  bool telling = false;
  for (const ColumnHeading& heading : headings) {
    const auto role = role_named(heading, kHeadings);
    known += role ? 1 : 0;
    telling |= role && *role <= kAlongY;
  }
  return telling && known >= 2 ? known : 0;
}

double in_unit(const SheetCell& cell, std::string_view unit) {
  const double value = cell.number();
  if (!cell.unit().empty() && lower_case(cell.unit()) != unit) {
    cell.fail(fmt::format("Open Controls gives this in {}", unit));
  }
  return value;
}

bool has_digits(double value, int most) { return rounded_to_digits(value, most) == value; }

/// Open Controls takes a duration as the difference of two times since the start, so it has their
/// round-off. It may then divide a pulse's angle by that duration, which hands it on to the rate.
void remove_round_off(Segment& segment, double start_s) {
  constexpr int kTypedDigits = 13;
  constexpr int kRoundDigits = 9;
  const double written_s = segment.length.seconds;
  if (!has_digits(written_s, kTypedDigits)) {
    segment.length.seconds = without_round_off(written_s, 2 * start_s + written_s);
  }
  if (segment.length.seconds == 0) return;
  for (double* rate_hz : {&segment.rabi_hz, &segment.z_hz}) {
    // It has also been multiplied by 2π, divided by the maximum and split into components.
    const double size = 3 * std::abs(*rate_hz);
    const double same_angle_hz =
        without_round_off(*rate_hz * (written_s / segment.length.seconds), size);
    *rate_hz =
        has_digits(same_angle_hz, kRoundDigits) ? same_angle_hz : without_round_off(*rate_hz, size);
  }
}

Segment segment_in(const Sheet& sheet, const ColumnPlaces& columns, const SheetRow& row) {
  const auto cell = [&](OpenControlsColumn field) {
    return SheetCell{sheet, row, columns[field].value()};
  };
  const SheetCell duration = cell(kDuration);
  if (duration.number() < 0) duration.fail("a time cannot be negative");
  Segment segment{.length =
                      duration.unit().empty() ? Delay{0, duration.number()} : duration.time()};
  segment.z_hz = cell(kDetuning).in_range(in_unit(cell(kDetuning), "rad/s") / kTurn);
  const double maximum = in_unit(cell(kMaximum), "rad/s");
  if (maximum < 0) cell(kMaximum).fail("it cannot be negative");
  const SheetCell amplitude = cell(columns[kRate] ? kRate : kAlongX);
  // Open Controls divides by the maximum even if there is no drive at all.
  if (maximum == 0 && lower_case(amplitude.text()) == "nan") return segment;
  double fraction = amplitude.pure_number();
  double phase = 0;
  if (columns[kRate]) {
    phase = in_unit(cell(kAzimuth), "rad");
  } else {
    const double y = cell(kAlongY).pure_number();
    phase = std::atan2(y, fraction);
    fraction = std::hypot(fraction, y);
  }
  // The slack is for a spreadsheet that has rounded the two components.
  if (fraction < 0 || fraction > 1.01) {
    amplitude.fail("the drive is a fraction of maximum_rabi_rate, from 0 to 1");
  }
  segment.rabi_hz = amplitude.in_range(fraction * maximum / kTurn);
  if (segment.rabi_hz != 0) {
    // The sine of a whole turn comes out as 1e-16.
    segment.phase_deg = amplitude.in_range(without_round_off(degrees_from_radians(phase), 360));
  }
  return segment;
}

Sequence steps_in(const Sheet& sheet) {
  const ColumnPlaces columns = find_roles(sheet, kHeadings, kContent);
  const bool cartesian = columns[kAlongX] || columns[kAlongY];
  if (cartesian && (columns[kRate] || columns[kAzimuth])) {
    refuse("line {}: the drive is given twice; {}", sheet.header_line, kContent);
  }
  for (const OpenControlsColumn field :
       {kDuration, kDetuning, kMaximum, cartesian ? kAlongX : kRate,
        cartesian ? kAlongY : kAzimuth}) {
    if (columns[field]) continue;
    refuse("line {}: {} is missing; {}", sheet.header_line, usual_name(kHeadings, field), kContent);
  }
  Sequence steps;
  double start_s = 0;
  for (const SheetRow& row : sheet.rows) {
    poll_stop();
    Segment segment = segment_in(sheet, columns, row);
    remove_round_off(segment, start_s);
    start_s += segment.length.seconds;
    if (segment.length == Delay{}) continue;
    steps.push_back(delay_if_idle(segment));
  }
  if (steps.empty()) refuse("every segment has duration 0; at least one must last");
  return steps;
}

bool is_json(std::string_view text) { return trimmed(text).starts_with('{'); }

/// Each list is a column. The one maximum_rabi_rate holds for every row.
Sheet sheet_of_json(std::string_view text) {
  const YamlDocument document{plain_spelling(text)};
  const YamlNode& root = document.root();
  if (root.kind != YamlNode::YamlKind::kMap) refuse("line {}: {}", root.line, kContent);
  Sheet sheet{.header_line = static_cast<std::size_t>(root.line), .decimal_point = true};
  std::vector<const YamlNode*> values;
  const YamlNode* first_list = nullptr;
  for (std::size_t i = 0; i + 1 < root.items.size(); i += 2) {
    ColumnHeading heading = heading_of(text_of(*root.items[i], "a key"));
    if (is_label(heading)) continue;
    const YamlNode& value = *root.items[i + 1];
    heading.line = root.items[i]->line;
    const auto role = role_named(heading, kHeadings);
    if (!role || values.size() == std::size(kHeadings)) {
      refuse("line {}: {} has no place here; {}", heading.line, quote(heading.text), kContent);
    }
    if (role != kMaximum || value.kind != YamlNode::YamlKind::kText) {
      const std::size_t size = items_of(value, quote(heading.text)).size();
      if (first_list == nullptr) first_list = &value;
      if (size != first_list->items.size()) {
        refuse("line {}: {} has {} values, but the list in line {} has {}", heading.line,
               quote(heading.text), size, first_list->line, first_list->items.size());
      }
    }
    sheet.headings.push_back(std::move(heading));
    values.push_back(&value);
  }
  if (first_list == nullptr || first_list->items.empty()) {
    refuse("line {}: there are no segments; {}", root.line, kContent);
  }
  for (std::size_t k = 0; k < first_list->items.size(); ++k) {
    poll_stop();
    SheetRow& row = sheet.rows.emplace_back();
    for (const YamlNode* value : values) {
      const YamlNode& item = value->kind == YamlNode::YamlKind::kText ? *value : *value->items[k];
      row.cells.emplace_back(text_of(item, "a value"));
    }
  }
  return sheet;
}

}  // namespace controls
}  // namespace

bool is_open_controls(std::string_view text) {
  return controls::is_json(text) || has_header(text, controls::score);
}

Sequence read_open_controls(std::string_view text, const Limits& limits) {
  return controls::steps_in(controls::is_json(text)
                                ? controls::sheet_of_json(text)
                                : read_headed_sheet(text, controls::score, limits.steps));
}

}  // namespace baht
