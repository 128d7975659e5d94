// Shows quantities over a sweep: bars for one point, curves for one axis and heat maps for two.
#pragma once

#include <string>
#include <vector>

#include "baht/cli/plot/figure.h"

namespace baht::cli {

/// One way to compute a quantity.
struct Series {
  std::string name;
  /// One for each point of the sweep.
  std::vector<double> values;
  plot::Line line = plot::Line::kSolid;
};

/// Series that share a scale, to be compared.
struct Comparison {
  plot::Axis axis;
  std::vector<Series> series;
  /// The colour of the first series is the one at this place.
  std::size_t first_colour = 0;
};

/// The axis for a column of `result`, named without the ending that gives its unit.
plot::Axis axis_for(const client::Table& result, const std::string& name);

/// A panel for each comparison, or with two axes for each series. The first axis runs across.
plot::Figure sweep_figure(const client::Table& result, std::vector<Comparison> comparisons);

}  // namespace baht::cli
