// Shows quantities over a sweep: bars for one point, curves for one axis and heat maps for two.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "baht/cli/plot/figure.h"

namespace baht::cli {

/// One way to compute a quantity.
struct PlottedSeries {
  std::string name;
  /// One for each point of the sweep.
  std::vector<double> values;
  plot::LineStyle line = plot::LineStyle::kSolid;
};

/// Series that share a scale, to be compared.
struct ComparedSeries {
  plot::FigureAxis axis;
  std::vector<PlottedSeries> series;
  /// The colour of the first series is the one at this place.
  std::size_t first_colour = 0;
};

/// The axis for a column of `result`, named without the ending that gives its unit.
plot::FigureAxis axis_for(const client::Table& result, const std::string& name);

/// A panel for each comparison, or with two axes for each series. The first axis runs across.
plot::Figure sweep_figure(const client::Table& result, std::vector<ComparedSeries> comparisons);

/// Two columns of `result`, as a solid and a dashed line.
std::vector<PlottedSeries> exact_and_first_order(const client::Table& result,
                                                 std::string_view exact,
                                                 std::string_view first_order);

/// The column `exact` beside alpha_aht.
ComparedSeries coupling_factors(const client::Table& result, std::string_view exact = "alpha");

}  // namespace baht::cli
