// What all analyses of a grid share: the parameter columns, and the loop over a block's points.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "baht/core/base/workload.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/run/job.h"

namespace baht {

/// An analysis's own columns for some points: column 0 is its first, and row 0 its first point's.
class Rows {
 public:
  Rows(Block& block, const std::vector<std::size_t>& widths, std::size_t first_column,
       std::size_t first_row)
      : block_(block), widths_(widths), first_column_(first_column), first_row_(first_row) {}

  /// The same columns, from `row` on.
  Rows from(std::size_t row) const { return {block_, widths_, first_column_, first_row_ + row}; }

  bool wanted(std::size_t column) const {
    return block_.numbers[first_column_ + column] != nullptr ||
           block_.texts[first_column_ + column] != nullptr;
  }

  /// Whether any of `count` neighbouring columns is.
  bool any_wanted(std::size_t column, std::size_t count) const {
    for (const std::size_t end = column + count; column < end; ++column) {
      if (wanted(column)) return true;
    }
    return false;
  }

  /// Where a column's numbers go, or null if it is not wanted.
  double* numbers(std::size_t column) const {
    double* start = block_.numbers[first_column_ + column];
    return start == nullptr ? nullptr : start + first_row_ * widths_[first_column_ + column];
  }

  /// Sets neighbouring columns of row 0, starting at `column`.
  void set(std::size_t column, std::initializer_list<double> values) const {
    // Adding 0 turns −0 into 0.
    for (const double value : values) block_.set(first_column_ + column++, first_row_, value + 0.0);
  }

  void set_text(std::size_t column, const std::string& text) const {
    block_.set_text(first_column_ + column, first_row_, text);
  }

  void note(const std::string& text) const;
  const std::stop_token& stop() const { return block_.stop; }

 private:
  Block& block_;
  const std::vector<std::size_t>& widths_;
  std::size_t first_column_;
  std::size_t first_row_;
};

using BatchFunction = std::function<void(const PointBatch&, const Rows&)>;
using PointFunction = std::function<void(const Point&, const Rows&)>;

struct Analysis {
  std::vector<ColumnInfo> columns;
  /// The rows of one point, if there is more to a point than one row.
  std::optional<Dimension> inner;
  /// Beyond what the compiled experiment and a backend's copy of its program take.
  Workload workload;
  std::optional<Ranking> ranking;
  /// Whether to add the column for whichever of duration and tau was not given.
  bool timed = true;
  BatchFunction compute;
};

/// Calls `compute` for each point of a batch, with that point's `rows_per_point` rows.
BatchFunction each_point(std::size_t rows_per_point, PointFunction compute);

/// The job that runs `analysis` over the compiled experiment's grid.
Job sweep(std::shared_ptr<const CompiledExperiment> compiled, Analysis analysis);

/// Refuses a parameter that has no meaning for the analysis called `name`.
void refuse_if_given(const Grid& grid, Parameter parameter, std::string_view name);

}  // namespace baht
