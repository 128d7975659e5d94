// Fits an axis to its values. gnuplot sees only linear coordinates, with the ticks named here.
#pragma once

#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "baht/cli/plot/script.h"

namespace baht::cli::plot {

class Scale {
 public:
  /// Leaves `margin`, a fraction of the span, beyond the values at each end that is not set.
  Scale(FigureAxis axis, const std::vector<std::span<const double>>& values, double margin = 0);

  /// The coordinate of a value, or NaN if it has none.
  double operator()(double value) const;

  /// The ends, as coordinates.
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  /// Sets the range, ticks and label of gnuplot's axis "x", "y" or "cb", `pixels` long.
  void describe(Script& script, std::string_view name, double pixels) const;

 private:
  FigureAxis axis_;
  /// Of the values on a logarithmic axis.
  double sign_ = 1;
  /// The unit's prefix, as a power of ten.
  int exponent_ = 0;
};

}  // namespace baht::cli::plot
