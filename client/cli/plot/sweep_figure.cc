#include "baht/cli/plot/sweep_figure.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "baht/cli/output/table_style.h"

namespace baht::cli {
namespace {

/// Up to this many points are marked, since the lines between them are no data.
constexpr std::size_t kMostMarkedPoints = 40;

/// The values of the axis at `index`.
std::vector<double> axis_values(const client::Table& result, std::size_t index) {
  std::size_t stride = result.rows;
  for (std::size_t i = 0; i <= index; ++i) stride /= result.dimensions[i].size;
  const auto& column = result[result.dimensions[index].name].numbers;
  std::vector<double> values(result.dimensions[index].size);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = column[i * stride];
  return values;
}

plot::Bars bars(const ComparedSeries& comparison) {
  plot::Bars panel{.y = comparison.axis};
  for (const PlottedSeries& series : comparison.series) {
    panel.bars.push_back({series.name, series.values.front(),
                          plot::nth_colour(comparison.first_colour + panel.bars.size())});
  }
  return panel;
}

plot::Curves curves(const client::Table& result, const ComparedSeries& comparison) {
  const std::vector<double> xs = axis_values(result, 0);
  // A list may come in any order.
  std::vector<std::size_t> order(xs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return xs[i]; });
  plot::Curves panel{.x = axis_for(result, result.dimensions[0].name), .y = comparison.axis};
  for (const PlottedSeries& series : comparison.series) {
    plot::Curve curve{.name = series.name,
                      .colour = plot::nth_colour(comparison.first_colour + panel.curves.size()),
                      .line = series.line,
                      .points = xs.size() <= kMostMarkedPoints};
    for (const std::size_t i : order) {
      curve.x.push_back(xs[i]);
      curve.y.push_back(series.values[i]);
    }
    panel.curves.push_back(std::move(curve));
  }
  return panel;
}

void add_heat_maps(plot::Figure& figure, const client::Table& result, ComparedSeries comparison) {
  plot::FigureAxis& z = comparison.axis;
  double least = NAN;
  double most = NAN;
  for (const PlottedSeries& series : comparison.series) {
    for (const double value : series.values) {
      if (!std::isfinite(value) || (z.logarithmic && value <= 0)) continue;
      least = std::fmin(least, value);
      most = std::fmax(most, value);
    }
  }
  z.least = z.least.value_or(least);
  z.most = z.most.value_or(most);
  for (PlottedSeries& series : comparison.series) {
    figure.panels.emplace_back(
        plot::HeatMap{series.name, axis_for(result, result.dimensions[0].name),
                      axis_for(result, result.dimensions[1].name), z, axis_values(result, 0),
                      axis_values(result, 1), std::move(series.values)});
  }
}

}  // namespace

plot::FigureAxis axis_for(const client::Table& result, const std::string& name) {
  const client::Column& column = result[name];
  const auto dimension = std::ranges::find(result.dimensions, name, &client::Dimension::name);
  return {.name = heading_of(column),
          .unit = column.unit,
          .logarithmic = dimension != result.dimensions.end() && dimension->logarithmic,
          .whole = column.kind == client::ColumnKind::kInteger};
}

plot::Figure sweep_figure(const client::Table& result, std::vector<ComparedSeries> comparisons) {
  plot::Figure figure{.columns = comparisons.size() > 2 || result.dimensions.empty() ? 2U : 1U};
  for (ComparedSeries& comparison : comparisons) {
    if (result.dimensions.empty()) {
      figure.panels.emplace_back(bars(comparison));
    } else if (result.dimensions.size() == 1) {
      figure.panels.emplace_back(curves(result, comparison));
    } else {
      figure.columns = std::max(figure.columns, comparison.series.size());
      add_heat_maps(figure, result, std::move(comparison));
    }
  }
  return figure;
}

std::vector<PlottedSeries> exact_and_first_order(const client::Table& result,
                                                 std::string_view exact,
                                                 std::string_view first_order) {
  return {{"exact", result[exact].numbers},
          {"first order", result[first_order].numbers, plot::LineStyle::kDashed}};
}

ComparedSeries coupling_factors(const client::Table& result, std::string_view exact) {
  ComparedSeries alpha{{.name = "coupling factor α", .least = 0},
                       exact_and_first_order(result, exact, "alpha_aht")};
  // Rounding noise around 0 must not fill the panel.
  if (std::ranges::all_of(alpha.series, [](const PlottedSeries& one) {
        return std::ranges::max(one.values) < 1e-12;
      })) {
    alpha.axis.most = 1;
  }
  return alpha;
}

}  // namespace baht::cli
