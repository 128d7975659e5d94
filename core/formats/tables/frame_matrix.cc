#include "baht/core/formats/tables/frame_matrix.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/tables/cell.h"
#include "baht/core/formats/tables/frame_pulses.h"
#include "baht/core/formats/tables/rows.h"

namespace baht {
namespace {
namespace frame_matrix {

constexpr std::size_t kTime = 3;
constexpr std::string_view kHeadings[] = {"fx f_x", "fy f_y", "fz f_z",
                                          "duration durations length lengths tau"};
constexpr std::string_view kContent = "a frame matrix has Fx, Fy, Fz and duration";

std::size_t score(const std::vector<ColumnHeading>& headings) {
  std::size_t components = 0;
  for (const ColumnHeading& heading : headings) {
    components += role_named(heading, kHeadings).value_or(kTime) < kTime ? 1 : 0;
  }
  return components >= 2 ? components : 0;
}

Sequence steps_in(const Sheet& sheet, const Limits& limits) {
  const ColumnPlaces columns = find_roles(sheet, kHeadings, kContent);
  if (std::ranges::any_of(columns, [](const auto& column) { return !column; })) {
    refuse("line {}: a heading is missing; {}", sheet.header_line, kContent);
  }
  const bool in_taus = std::ranges::any_of(sheet.rows, [&](const SheetRow& row) {
    const SheetCell time{sheet, row, columns[kTime].value()};
    return time.unit().empty() && time.number() >= kLongestWithoutUnit;
  });
  std::vector<Frame> frames;
  frames.reserve(sheet.rows.size());
  for (const SheetRow& row : sheet.rows) {
    const auto cell = [&](std::size_t role) {
      return SheetCell{sheet, row, columns[role].value()};
    };
    Frame& frame = frames.emplace_back();
    frame.field = {cell(0).pure_number(), cell(1).pure_number(), cell(2).pure_number()};
    const auto [x, y, z] = frame.field;
    if (!(std::abs(std::hypot(x, y, z) - 1) <= 1e-6)) {
      cell(0).fail(fmt::format(
          "the frame ({}, {}, {}) must have length 1, to six digits, for pulses to make it", x, y,
          z));
    }
    const SheetCell time = cell(kTime);
    if (in_taus && time.unit() != "" && time.time().seconds != 0) {
      time.fail("other durations have no unit; give one to all of them or to none");
    }
    const bool bare = in_taus && time.unit().empty() && time.number() >= 0;
    frame.length = bare ? Delay{.taus = time.number()} : time.time();
  }
  if (std::ranges::all_of(frames, [](const Frame& frame) { return frame.length == Delay{}; })) {
    refuse("every frame has duration 0; at least one must last");
  }
  return pulses_for_frames(frames, limits.steps);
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
      poll_stop();
      sheet.rows[k].cells.reserve(std::min<std::size_t>(lines.size(), 4));
      sheet.rows[k].cells.push_back(line.cells[k + 1]);
    }
  }
  return sheet;
}

bool is_numeric(const std::string& cell) { return leading_decimal(cell).has_value(); }

bool is_component(const std::string& label) {
  return label.find_first_of("fF") != label.npos &&
         role_named(heading_of(label), kHeadings).value_or(kTime) < kTime;
}

/// It takes the lines only if they are such a matrix.
std::optional<Sequence> from_labelled(std::vector<SheetRow>& lines, char separator,
                                      const Limits& limits) {
  const auto first = std::ranges::find_if(lines, [](const SheetRow& line) {
    poll_stop();
    return line.cells.size() > 1 && role_named(heading_of(line.cells[0]), kHeadings) &&
           (line.cells[1] == "tau" || std::ranges::any_of(line.cells, is_numeric));
  });
  const auto has_component = [](const SheetRow& line) { return is_component(line.cells[0]); };
  if (std::count_if(first, lines.end(), has_component) < 2) return std::nullopt;
  lines.erase(lines.begin(), first);
  std::erase_if(lines, [](const SheetRow& line) { return is_label(heading_of(line.cells[0])); });
  // With a few lines too many, find_roles can name the one that it does not know.
  constexpr std::size_t kMostLines = 16;
  if (lines.size() > kMostLines) {
    refuse("line {} starts {} labelled lines, but {}", lines[0].line, lines.size(), kContent);
  }
  Sheet sheet = turned(std::exchange(lines, {}));
  settle_spelling(sheet, separator);
  return steps_in(sheet, limits);
}

std::optional<Sequence> from_bare(std::vector<SheetRow> lines, char separator,
                                  const Limits& limits) {
  constexpr std::array kLabels = {"Fx", "Fy", "Fz", "duration"};
  const auto first =
      std::ranges::find_if(lines, [](const SheetRow& line) { return is_numeric(line.cells[0]); });
  if (lines.end() - first < 2) return std::nullopt;
  const std::size_t width = first->cells.size();
  // A line as wide as the matrix is no title, but a header whose units would be overlooked.
  if (first != lines.begin() && std::prev(first)->cells.size() == width) return std::nullopt;
  lines.erase(lines.begin(), first);
  if (width < 2 || !is_unitless_number(lines[0].cells[0]) ||
      !is_unitless_number(lines[0].cells[1])) {
    return std::nullopt;
  }
  std::vector<Sheet> readings;
  if (width == 4) {
    for (const SheetRow& line : lines) {
      if (line.cells.size() == 4) continue;
      refuse("line {} has {} values, but {}", line.line, line.cells.size(), kContent);
    }
    Sheet& sheet = readings.emplace_back(Sheet{.header_line = lines[0].line});
    for (const char* label : kLabels) sheet.headings.push_back(heading_of(label));
    sheet.rows = lines.size() == 4 ? lines : std::exchange(lines, {});
  }
  if (lines.size() == 4) {
    for (std::size_t i = 0; i < 4; ++i) lines[i].cells.emplace(lines[i].cells.begin(), kLabels[i]);
    readings.push_back(turned(lines));
  }
  std::optional<Sequence> found;
  for (Sheet& sheet : readings) {
    settle_spelling(sheet, separator);
    Sequence steps;
    try {
      steps = steps_in(sheet, limits);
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

/// What one pass over text with no header shows, without keeping its rows.
struct MatrixLineCounts {
  /// The lines that start with Fx, Fy or Fz, and those that start with two numbers.
  std::size_t labelled = 0;
  std::size_t bare = 0;
  bool too_large = false;
};

enum class CountUntil { kFirstLine, kEnd };

MatrixLineCounts count_matrix_lines(std::string_view text, char separator, std::size_t most_cells,
                                    CountUntil until) {
  // Enough to see past the widest margin of blank cells.
  constexpr std::size_t kKept = 1030;
  MatrixLineCounts found;
  std::vector<std::string> cells;
  std::size_t count = 0;
  for (RowReader reader(text, separator); !reader.rest().empty() && !found.too_large;) {
    const auto width = reader.next(cells, {.kept = kKept, .widest = most_cells - count});
    if (!width) return {};
    found.too_large = (count += *width) > most_cells;
    const auto first = std::ranges::find_if_not(cells, &std::string::empty);
    if (first == cells.end()) continue;
    found.labelled += is_component(*first) ? 1 : 0;
    found.bare +=
        first + 1 != cells.end() && is_unitless_number(first[0]) && is_unitless_number(first[1])
            ? 1
            : 0;
    if (until == CountUntil::kFirstLine && found.labelled + found.bare > 0) break;
  }
  return found;
}

std::size_t most_cells_for(const Limits& limits) { return 4 * limits.steps; }

bool has_matrix_line(std::string_view text, const Limits& limits) {
  return std::ranges::any_of(kCellSeparators, [&](char separator) {
    if (text.find(separator) == text.npos) return false;
    const MatrixLineCounts found =
        count_matrix_lines(text, separator, most_cells_for(limits), CountUntil::kFirstLine);
    return found.labelled + found.bare > 0;
  });
}

std::optional<Sequence> from_headless(std::string_view text, const Limits& limits) {
  const std::size_t most_cells = most_cells_for(limits);
  bool too_large = false;
  for (const char separator : kCellSeparators) {
    if (text.find(separator) == text.npos) continue;
    const MatrixLineCounts found =
        count_matrix_lines(text, separator, most_cells, CountUntil::kEnd);
    too_large |= found.too_large && found.labelled + found.bare > 0;
    if (found.too_large || (found.labelled < 2 && found.bare == 0)) continue;
    std::vector<SheetRow> lines = read_rows(text, separator, most_cells);
    if (auto steps = from_labelled(lines, separator, limits)) return steps;
    if (auto steps = from_bare(std::move(lines), separator, limits)) return steps;
  }
  if (too_large) {
    refuse("as a frame matrix, the file is past the limit of {} frames, or {} values", limits.steps,
           most_cells);
  }
  return std::nullopt;
}

/// What `look` finds in the text, or else in the text with its full-width characters as ASCII. That
/// comes second, because in a title a full-width comma separates nothing.
template <class Look>
auto in_either_width(SequenceFile& file, const Look& look) {
  const std::string_view text = file.text();
  auto found = look(text, file.limits());
  if (!found && may_be_full_width(text)) {
    if (const std::string narrow = narrowed(text); narrow != text)
      found = look(narrow, file.limits());
  }
  return found;
}

}  // namespace frame_matrix
}  // namespace

bool is_frame_matrix(std::string_view text) { return has_header(text, frame_matrix::score); }

Sequence read_frame_matrix(std::string_view text, const Limits& limits) {
  return frame_matrix::steps_in(read_headed_sheet(text, frame_matrix::score, limits.steps), limits);
}

bool may_be_headless_frame_matrix(SequenceFile& file) {
  return frame_matrix::in_either_width(file, frame_matrix::has_matrix_line);
}

Sequence read_headless_frame_matrix(SequenceFile& file) {
  std::optional<Sequence> steps = frame_matrix::in_either_width(file, frame_matrix::from_headless);
  if (!steps) file.refuse_as_notation();
  return std::move(*steps);
}

}  // namespace baht
