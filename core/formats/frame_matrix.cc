#include "baht/core/formats/frame_matrix.h"

#include <algorithm>
#include <cmath>

#include "baht/core/formats/cell.h"
#include "baht/core/formats/frame_pulses.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {
namespace frame_matrix {

constexpr std::size_t kTime = 3;
constexpr std::string_view kHeadings[] = {"fx f_x", "fy f_y", "fz f_z",
                                          "duration durations length lengths tau"};
constexpr std::string_view kContent = "a frame matrix has Fx, Fy, Fz and duration";

std::size_t score(const std::vector<Heading>& headings) {
  std::size_t components = 0;
  for (const Heading& heading : headings) {
    components += role_named(heading, kHeadings).value_or(kTime) < kTime ? 1 : 0;
  }
  return components >= 2 ? components : 0;
}

Sequence steps_in(const Sheet& sheet) {
  const RoleColumns columns = find_roles(sheet, kHeadings, kContent);
  if (std::ranges::any_of(columns, [](const auto& column) { return !column; })) {
    refuse("line {}: a heading is missing; {}", sheet.header_line, kContent);
  }
  const bool in_taus = std::ranges::any_of(sheet.rows, [&](const SheetRow& row) {
    const Cell time{sheet, row, columns[kTime].value()};
    return time.unit().empty() && time.number() >= kLongestWithoutUnit;
  });
  std::vector<Frame> frames;
  for (const SheetRow& row : sheet.rows) {
    const auto cell = [&](std::size_t role) { return Cell{sheet, row, columns[role].value()}; };
    Frame& frame = frames.emplace_back();
    frame.field = {cell(0).pure_number(), cell(1).pure_number(), cell(2).pure_number()};
    const auto [x, y, z] = frame.field;
    if (!(std::abs(std::hypot(x, y, z) - 1) <= 1e-6)) {
      cell(0).fail(fmt::format(
          "the frame ({}, {}, {}) must have length 1, to six digits, for pulses to make it", x, y,
          z));
    }
    const Cell time = cell(kTime);
    if (in_taus && time.unit() != "" && time.time().seconds != 0) {
      time.fail("other durations have no unit; give one to all of them or to none");
    }
    const bool bare = in_taus && time.unit().empty() && time.number() >= 0;
    frame.length = bare ? Delay{.taus = time.number()} : time.time();
  }
  if (std::ranges::all_of(frames, [](const Frame& frame) { return frame.length == Delay{}; })) {
    refuse("every frame has duration 0; at least one must last");
  }
  return pulses_for_frames(frames);
}

/// Each of `lines` becomes a column, under the heading that its first cell gives.
Sheet turned(const std::vector<SheetRow>& lines) {
  Sheet sheet{.header_line = lines.front().line};
  sheet.rows.resize(lines.front().cells.size() - 1);
  for (const SheetRow& line : lines) {
    if (line.cells.size() != sheet.rows.size() + 1) {
      refuse("line {} has {} values, but line {} has {}", line.line, line.cells.size() - 1,
             sheet.header_line, sheet.rows.size());
    }
    sheet.headings.push_back(heading_of(line.cells.front()));
    sheet.headings.back().line = line.line;
    for (std::size_t k = 0; k < sheet.rows.size(); ++k) {
      sheet.rows[k].cells.push_back(line.cells[k + 1]);
    }
  }
  return sheet;
}

bool is_numeric(const std::string& cell) { return leading_decimal(cell).has_value(); }

std::optional<Sequence> from_labelled(std::vector<SheetRow> lines, char separator) {
  const auto first = std::ranges::find_if(lines, [](const SheetRow& line) {
    return line.cells.size() > 1 && role_named(heading_of(line.cells[0]), kHeadings) &&
           (line.cells[1] == "tau" || std::ranges::any_of(line.cells, is_numeric));
  });
  lines.erase(lines.begin(), first);
  std::erase_if(lines, [](const SheetRow& line) { return is_label(heading_of(line.cells[0])); });
  std::vector<Heading> labels;
  for (const SheetRow& line : lines) labels.push_back(heading_of(line.cells[0]));
  if (score(labels) == 0) return std::nullopt;
  Sheet sheet = turned(lines);
  find_decimal_marks(sheet, separator);
  return steps_in(sheet);
}

std::optional<Sequence> from_bare(std::vector<SheetRow> lines, char separator) {
  constexpr std::array kLabels = {"Fx", "Fy", "Fz", "duration"};
  const auto first =
      std::ranges::find_if(lines, [](const SheetRow& line) { return is_numeric(line.cells[0]); });
  if (lines.end() - first < 2) return std::nullopt;
  const std::size_t width = first->cells.size();
  // A line as wide as the matrix is no title, but a header whose units would be overlooked.
  if (first != lines.begin() && std::prev(first)->cells.size() == width) return std::nullopt;
  lines.erase(lines.begin(), first);
  const auto is_plain = [](const std::string& cell) {
    return is_numeric(cell) && cell.find_first_not_of("0123456789+-.,eE") == cell.npos;
  };
  if (width < 2 || !is_plain(lines[0].cells[0]) || !is_plain(lines[0].cells[1])) {
    return std::nullopt;
  }
  std::vector<Sheet> readings;
  if (width == 4) {
    Sheet& sheet = readings.emplace_back(Sheet{.header_line = lines[0].line, .rows = lines});
    for (const char* label : kLabels) sheet.headings.push_back(heading_of(label));
    for (const SheetRow& line : lines) {
      if (line.cells.size() == 4) continue;
      refuse("line {} has {} values, but {}", line.line, line.cells.size(), kContent);
    }
  }
  if (lines.size() == 4) {
    for (std::size_t i = 0; i < 4; ++i) lines[i].cells.emplace(lines[i].cells.begin(), kLabels[i]);
    readings.push_back(turned(lines));
  }
  std::optional<Sequence> found;
  for (Sheet& sheet : readings) {
    find_decimal_marks(sheet, separator);
    Sequence steps;
    try {
      steps = steps_in(sheet);
    } catch (const InvalidInput&) {
      if (!found && &sheet == &readings.back()) throw;
      continue;
    }
    if (found && *found != steps) {
      refuse(
          "line {}: the frames could be the rows or the columns; label them Fx, Fy, Fz and "
          "duration",
          sheet.header_line);
    }
    found = std::move(steps);
  }
  return found;
}

}  // namespace frame_matrix
}  // namespace

std::optional<Sequence> read_frame_matrix(std::string_view text, const Limits& limits) {
  const std::optional<Sheet> sheet = read_sheet(text, frame_matrix::score, limits.steps);
  if (!sheet) return std::nullopt;
  return frame_matrix::steps_in(*sheet);
}

std::optional<Sequence> read_headless_frame_matrix(std::string_view text, const Limits& limits) {
  for (const char separator : std::string_view(";\t, ")) {
    if (text.find(separator) == text.npos) continue;
    std::vector<SheetRow> lines = read_rows(text, separator, 4 * limits.steps);
    if (auto steps = frame_matrix::from_labelled(lines, separator)) return steps;
    if (auto steps = frame_matrix::from_bare(std::move(lines), separator)) return steps;
  }
  return std::nullopt;
}

}  // namespace baht
