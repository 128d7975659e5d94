// The pulse and frame diagram: one lane for the pulses, one for each component, one for the signal.
#include <algorithm>
#include <array>
#include <cmath>

#include "baht/cli/plot/scale.h"
#include "baht/core/base/units.h"

namespace baht::cli::plot {
namespace {

/// A lane is 1 high. The signal's is centred on 0, and the pulses stand above the x lane.
constexpr double kHalfHeight = 0.4;
constexpr double kPulseBase = 3.7;
constexpr double kPulseTop = 4.2;
constexpr double kTop = 5.6;
constexpr std::size_t kMostLabelBytes = 14;
constexpr double kLabelPixels = 12;

/// The column called `stem`, with or without a unit after it.
const client::Column& column_of(const client::Table& table, const std::string& stem) {
  const auto found = std::ranges::find_if(table.columns, [&](const client::Column& column) {
    return column.name.starts_with(stem + "_");
  });
  return found != table.columns.end() ? *found : table[stem];
}

/// The time that the pulses before each row take.
std::vector<double> pulse_widths(const client::Table& frames) {
  const client::Column& widths = column_of(frames, "pulses");
  return widths.numbers.empty() ? std::vector<double>(frames.rows) : widths.numbers;
}

/// Defines $pulses, and names each group of pulses that has room for it.
void add_pulses(Script& script, const client::Table& frames, const Scale& x, double pixels) {
  const auto& starts = column_of(frames, "start").numbers;
  const std::vector<double> widths = pulse_widths(frames);
  double named_at = -kLabelPixels;
  std::string sticks;
  for (std::size_t i = 0; i < frames.rows; ++i) {
    std::string name = frames["pulses"].texts[i];
    if (name.empty()) continue;
    const double middle = starts[i] - widths[i] / 2;
    // The stick keeps a pulse visible however narrow it is.
    sticks += fmt::format("{0} {1}\n{0} {2}\n\n", middle, kPulseBase, kPulseTop);
    if (widths[i] > 0) {
      script.line("set object rect from {:.17e},{} to {:.17e},{} front fc {} fs solid noborder",
                  starts[i] - widths[i], kPulseBase, starts[i], kPulseTop, rgb(Colour::kBlack));
    }
    const double at = (middle - x.low) / (x.high - x.low) * pixels;
    if (at - named_at < kLabelPixels) continue;
    named_at = at;
    if (name.size() > kMostLabelBytes) name = name.substr(0, kMostLabelBytes - 1) + "…";
    script.line("set label {} at {:.17e},{} {} font ',9'", literal(name), middle, kPulseTop + 0.08,
                "left rotate by 90");
  }
  script.line("$pulses << END\n{}END", sticks);
}

}  // namespace

void add_panel(Script& script, const Diagram& panel, const Box& box) {
  const client::Table& frames = panel.frames;
  const client::Column& start = column_of(frames, "start");
  const auto& lengths = column_of(frames, "length").numbers;
  const std::array<double, 2> ends = {0,
                                      frames.rows > 0 ? start.numbers.back() + lengths.back() : 0};
  const Scale x({start.unit.empty() ? "time (τ)" : "time", start.unit}, {ends}, 0.012);
  const std::array lanes = {&frames["sign"], &column_of(frames, "z"), &column_of(frames, "y"),
                            &column_of(frames, "x")};
  double longest = 0;
  for (std::size_t i = 0; i < frames.rows; ++i) {
    longest = std::max(
        longest, std::hypot(lanes[1]->numbers[i], lanes[2]->numbers[i], lanes[3]->numbers[i]));
  }
  if (longest == 0) longest = 1;

  const Box graph{box.left + 95, box.bottom + 60, box.right - 28, box.top - 20};
  script.start_panel(panel.title, box, graph);
  x.describe(script, "x", graph.width());
  script.line("set border 1; set yrange [-0.6:{}]", kTop);
  script.line("set ytics nomirror scale 0 ('signal' 0, 'z' 1, 'y' 2, 'x' 3, 'pulses' {})",
              (kPulseBase + kPulseTop) / 2);
  script.line("set label {} at {} center rotate by 90",
              literal("frame, ±" + format_value(longest, lanes[1]->unit, 3)),
              script.at(graph.left - 50, graph.bottom + graph.height() * 2.6 / (kTop + 0.6)));
  add_pulses(script, frames, x, graph.width());

  const std::vector<double> widths = pulse_widths(frames);
  constexpr std::array kColours = {Colour::kGrey, Colour::kBlue, Colour::kGreen, Colour::kOrange};
  std::string plots = fmt::format("{} lc rgb '#444444' notitle", kPulseBase);
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    const auto middle = static_cast<double>(lane);
    script.line(
        "set object rect from graph 0, first {} to graph 1, first {} behind fc rgb '#F4F4F4' "
        "fs solid noborder",
        middle - kHalfHeight, middle + kHalfHeight);
    script.line("$lane{} << END", lane);
    for (std::size_t i = 0; i < frames.rows; ++i) {
      const double value = lanes[lane]->numbers[i] / (lane == 0 ? 1 : longest);
      // The frame turns during a pulse, so the lanes are blank there.
      if (widths[i] > 0) {
        script.line("{0} {2}\n{1} {2}", start.numbers[i] - widths[i], start.numbers[i], middle);
      }
      script.line("{0} {2}\n{1} {2}", start.numbers[i], start.numbers[i] + lengths[i],
                  middle + kHalfHeight * value);
    }
    script.line("END");
    plots += fmt::format(
        ", $lane{0} using 1:2 with filledcurves y={0} fs solid noborder fc {1} notitle"
        ", {0} lc rgb '#888888' lw 0.7 notitle",
        lane, rgb(kColours[lane]));
  }
  script.line("plot {}, $pulses using 1:2 with lines lw 2.5 lc {} notitle", plots,
              rgb(Colour::kBlack));
}

}  // namespace baht::cli::plot
