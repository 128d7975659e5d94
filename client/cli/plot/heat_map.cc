// A heat map is drawn as one image, whatever the spacing of its cells.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "baht/cli/plot/scale.h"

namespace baht::cli::plot {
namespace {

/// Viewers blur an image with fewer pixels than the first, and no panel shows more than the second.
constexpr std::size_t kLeastPixels = 200;
constexpr std::size_t kMostPixels = 700;

/// For each pixel along an axis, the cells that it shows: those inside it, or else the nearest.
/// Widens `scale` to the outer edges of the outer cells.
std::vector<std::vector<std::size_t>> cells_by_pixel(const std::vector<double>& centres,
                                                     Scale& scale) {
  std::vector<std::pair<double, std::size_t>> cells;
  for (std::size_t i = 0; i < centres.size(); ++i) {
    const double at = scale(centres[i]);
    if (at >= scale.low && at <= scale.high) cells.emplace_back(at, i);
  }
  std::ranges::sort(cells);
  const std::size_t n = cells.size();
  if (n == 0) return {{}, {}};
  if (n > 1) {
    scale.low = std::min(scale.low, cells[0].first - (cells[1].first - cells[0].first) / 2);
    scale.high =
        std::max(scale.high, cells[n - 1].first + (cells[n - 1].first - cells[n - 2].first) / 2);
  }
  std::vector<std::vector<std::size_t>> pixels(
      std::min(n * ((kLeastPixels + n - 1) / n), kMostPixels));
  const double size = (scale.high - scale.low) / static_cast<double>(pixels.size());
  for (const auto& [at, index] : cells) {
    pixels[std::min(static_cast<std::size_t>((at - scale.low) / size), pixels.size() - 1)]
        .push_back(index);
  }
  std::size_t nearest = 0;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const double at = scale.low + (static_cast<double>(i) + 0.5) * size;
    while (nearest + 1 < n && cells[nearest + 1].first - at < at - cells[nearest].first) ++nearest;
    if (pixels[i].empty()) pixels[i] = {cells[nearest].second};
  }
  return pixels;
}

}  // namespace

void add_panel(Script& script, const HeatMap& panel, const Box& box) {
  if (panel.values.size() != panel.xs.size() * panel.ys.size()) {
    throw std::logic_error("a heat map needs a value for each cell");
  }
  Scale x(panel.x, {panel.xs});
  Scale y(panel.y, {panel.ys});
  const Scale z(panel.z, {panel.values});
  const auto columns = cells_by_pixel(panel.xs, x);
  const auto rows = cells_by_pixel(panel.ys, y);
  const Box graph{box.left + 85, box.bottom + 60, box.right - 125, box.top - 34};
  script.start_panel(panel.title, box, graph);
  script.line("set border 15");
  x.describe(script, "x", graph.width());
  y.describe(script, "y", graph.height());
  z.describe(script, "cb", graph.height());
  script.line("set cblabel offset 0.8,0");
  script.line("set colorbox vertical user origin {} size {}",
              script.at(graph.right + 14, graph.bottom), script.at(16, graph.height()));
  // Viridis, whose lightness rises evenly.
  script.line(
      "set palette defined (0 '#440154', 1 '#472D7B', 2 '#3B528B', 3 '#2C728E', 4 '#21918C', "
      "5 '#28AE80', 6 '#5EC962', 7 '#ADDC30', 8 '#FDE725')");
  // Levels are whole numbers, which are quick to write and to read.
  constexpr double kLevels = 999;
  script.line("$map << END");
  for (const auto& row : rows) {
    for (const auto& column : columns) {
      double sum = 0;
      double count = 0;
      for (const std::size_t i : column) {
        for (const std::size_t j : row) {
          const double value = z(panel.values[i * panel.ys.size() + j]);
          if (std::isnan(value)) continue;
          sum += std::clamp((value - z.low) / (z.high - z.low), 0.0, 1.0);
          ++count;
        }
      }
      script.text += count > 0 ? std::to_string(std::lround(sum / count * kLevels)) : "NaN";
      script.text += ' ';
    }
    script.line("");
  }
  script.line("END");
  script.line(
      "plot $map matrix using ({:.17e}+($1+0.5)*{:.17e}):({:.17e}+($2+0.5)*{:.17e}):"
      "({:.17e}+$3*{:.17e}) with image notitle",
      x.low, (x.high - x.low) / static_cast<double>(columns.size()), y.low,
      (y.high - y.low) / static_cast<double>(rows.size()), z.low, (z.high - z.low) / kLevels);
}

}  // namespace baht::cli::plot
