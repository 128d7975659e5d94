// Panels of curves and of bars.
#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "baht/cli/plot/scale.h"
#include "baht/core/base/units.h"

namespace baht::cli::plot {
namespace {

/// Finer than the pixels of any panel.
constexpr double kSlices = 3000;
constexpr std::string_view kGrid = "back lt 1 lc rgb '#E6E6E6' lw 0.7";

/// Of the points in each slice of the x axis, only the first, lowest, highest and last can be seen.
void add_points(Script& script, const Curve& curve, const Scale& x, const Scale& y) {
  const auto slice = [&](std::size_t i) {
    const double at = std::floor((x(curve.x[i]) - x.low) / (x.high - x.low) * kSlices);
    return std::isnan(y(curve.y[i])) ? NAN : at;
  };
  bool in_gap = true;
  for (std::size_t first = 0, end = 0; first < curve.x.size(); first = end) {
    const double here = slice(first);
    end = first + 1;
    if (std::isnan(here)) {
      if (!std::exchange(in_gap, true)) script.line("");
      continue;
    }
    in_gap = false;
    std::array<std::size_t, 4> kept = {first, first, first, first};
    for (; end < curve.x.size() && slice(end) == here; kept[3] = end++) {
      if (curve.y[end] < curve.y[kept[1]]) kept[1] = end;
      if (curve.y[end] > curve.y[kept[2]]) kept[2] = end;
    }
    std::ranges::sort(kept);
    for (const std::size_t i : std::span(kept.begin(), std::unique(kept.begin(), kept.end()))) {
      script.line("{} {}", x(curve.x[i]), y(curve.y[i]));
    }
  }
}

std::string style(const Curve& curve) {
  constexpr std::array<std::string_view, 3> kDashes = {"solid", "(9,7)", "(2,5)"};
  if (curve.line == LineStyle::kNone)
    return fmt::format("points pt 7 ps 0.7 lc {}", rgb(curve.colour));
  return fmt::format("{} lw 1.8 dt {} lc {}", curve.points ? "linespoints pt 7 ps 0.6" : "lines",
                     kDashes.at(static_cast<std::size_t>(curve.line)), rgb(curve.colour));
}

/// The height of the legend, which lies between the title and the graph.
double legend_height(const Curves& panel, double width) {
  double widest = 0;
  double entries = 0;
  const auto count = [&](const std::string& name) {
    widest = std::max(widest, text_width(name));
    entries += name.empty() ? 0 : 1;
  };
  for (const Curve& curve : panel.curves) count(curve.name);
  for (const Shading& band : panel.bands) count(band.name);
  return 19 * std::ceil(entries / std::max(std::floor(width / (widest + 55)), 1.0));
}

void add_annotations(Script& script, const Curves& panel, const Scale& x, const Scale& y) {
  constexpr std::string_view kRule = "nohead lc rgb '#555555' lw 1 dt (4,4) front";
  constexpr std::string_view kSmall = "font ',9' tc rgb '#333333' front";
  const auto inside = [](const Scale& scale, double value) {
    return scale(value) >= scale.low && scale(value) <= scale.high;
  };
  for (const Shading& band : panel.bands) {
    const double from = std::fmax(x(band.from), x.low);
    const double to = std::fmin(x(band.to), x.high);
    if (from > to) continue;
    script.line(
        "set object rect from first {:.17e}, graph 0 to first {:.17e}, graph 1 behind "
        "fc rgb '#F0EBE0' fs solid noborder",
        from, to);
  }
  for (const Marker& marker : panel.markers) {
    if (!inside(x, marker.at)) continue;
    const bool leftward = x(marker.at) > x.low + 0.8 * (x.high - x.low);
    script.line("set arrow from first {0:.17e}, graph 0 to first {0:.17e}, graph 1 {1}",
                x(marker.at), kRule);
    script.line("set label {} at first {:.17e}, graph 1 {},-0.6 {}", literal(marker.name),
                x(marker.at), leftward ? "right offset -0.5" : "left offset 0.5", kSmall);
  }
  bool on_right = true;  // Sides alternate, so that the names of close levels stay apart.
  for (const Marker& level : panel.levels) {
    if (!inside(y, level.at)) continue;
    script.line("set arrow from graph 0, first {0:.17e} to graph 1, first {0:.17e} {1}",
                y(level.at), kRule);
    script.line("set label {} at graph {}, first {:.17e} {} offset 0,0.5 {}", literal(level.name),
                on_right ? 0.99 : 0.01, y(level.at), on_right ? "right" : "left", kSmall);
    on_right = !on_right;
  }
  for (const Label& label : panel.labels) {
    if (!inside(x, label.x) || !inside(y, label.y)) continue;
    script.line("set label {} at first {:.17e}, first {:.17e} center offset 0,0.8 {}",
                literal(label.text), x(label.x), y(label.y), kSmall);
  }
}

}  // namespace

void add_panel(Script& script, const Curves& panel, const Box& box) {
  std::vector<double> levels;
  for (const Marker& level : panel.levels) levels.push_back(level.at);
  std::vector<std::span<const double>> xs;
  std::vector<std::span<const double>> ys = {levels};
  for (const Curve& curve : panel.curves) {
    if (curve.x.size() != curve.y.size()) throw std::logic_error("a curve needs a y for each x");
    xs.emplace_back(curve.x);
    ys.emplace_back(curve.y);
  }
  const Scale x(panel.x, xs, std::ranges::any_of(panel.curves, &Curve::points) ? 0.02 : 0);
  const Scale y(panel.y, ys, 0.06);
  Box graph{box.left + 95, box.bottom + 60, box.right - 28, box.top};
  const double legend = legend_height(panel, graph.width());
  graph.top -= (panel.title.empty() ? 14 : 34) + legend;
  script.start_panel(panel.title, box, graph);
  x.describe(script, "x", graph.width());
  y.describe(script, "y", graph.height());
  script.line("set grid xtics ytics {}", kGrid);
  script.line("set key at {} center top horizontal Left reverse samplen 2.5 width 1",
              script.at((graph.left + graph.right) / 2, graph.top + legend + 4));
  add_annotations(script, panel, x, y);

  std::string plots = "NaN notitle";
  for (std::size_t i = 0; i < panel.curves.size(); ++i) {
    script.line("$curve{} << END", i);
    const std::size_t start = script.text.size();
    add_points(script, panel.curves[i], x, y);
    // gnuplot would drop a curve without points from the legend.
    const std::string source =
        script.text.size() > start ? fmt::format("$curve{} using 1:2", i) : "keyentry";
    script.line("END");
    plots += fmt::format(", {} with {} title {}", source, style(panel.curves[i]),
                         literal(panel.curves[i].name));
  }
  for (const Shading& band : panel.bands) {
    if (band.name.empty()) continue;
    plots += ", keyentry with boxes fs solid noborder fc rgb '#F0EBE0' title " + literal(band.name);
  }
  script.line("plot {}", plots);
}

void add_panel(Script& script, const Bars& panel, const Box& box) {
  std::vector<double> values = {0};
  for (const Bar& bar : panel.bars) values.push_back(bar.value);
  FigureAxis axis = panel.y;
  if (!axis.least && !axis.logarithmic && std::ranges::min(values) == 0) axis.least = 0;
  const Scale y(axis, {values}, 0.12);
  const double base = std::clamp(axis.logarithmic ? y.low : 0, y.low, y.high);
  const Box graph{box.left + 95, box.bottom + 45, box.right - 28, box.top - 40};
  script.start_panel(panel.title, box, graph);
  y.describe(script, "y", graph.height());
  script.line("set grid noxtics ytics {}", kGrid);
  script.line("set xrange [-0.7:{}]", static_cast<double>(panel.bars.size()) - 0.3);
  for (std::size_t i = 0; i < panel.bars.size(); ++i) {
    const Bar& bar = panel.bars[i];
    const double end = std::isnan(y(bar.value)) ? base : std::clamp(y(bar.value), y.low, y.high);
    script.line(
        "set object rect from {0}-0.3,{1:.17e} to {0}+0.3,{2:.17e} front fc {3} fs solid noborder",
        i, base, end, rgb(bar.colour));
    script.line("set label {} at {},{:.17e} center offset 0,0.7 front",
                literal(std::isinf(bar.value) ? "∞" : format_value(bar.value, axis.unit, 4)), i,
                std::max(base, end));
    script.line("set label {} at first {}, graph 0 center offset 0,-1", literal(bar.name), i);
  }
  script.line("plot NaN notitle");
}

}  // namespace baht::cli::plot
