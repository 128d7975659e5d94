// The columns of a Magnus term, whichever backend found it.
#pragma once

#include <memory>
#include <vector>

#include "baht/core/analysis/magnus.h"
#include "baht/core/backends/magnus.h"
#include "baht/core/base/lazy.h"
#include "baht/core/operators/spin_products.h"
#include "baht/core/run/sweep.h"

namespace baht {

class TermColumns {
 public:
  /// Refuses products that cannot be named.
  TermColumns(std::shared_ptr<const CompiledExperiment> compiled, const MagnusOptions& options);

  std::vector<ColumnInfo> columns() const;
  MagnusSolver::Wanted wanted(const Rows& rows) const {
    return {.norm = rows.wanted(1), .matrix = matrices_ || products_ > 0};
  }
  void write(std::size_t order, const MagnusTerm& term, const Rows& row) const;
  /// Of writing this many terms a point.
  Workload workload(std::size_t terms) const;

 private:
  /// The places of order, norm_hz, x_hz, y_hz, z_hz and error_hz, which always come first.
  static constexpr std::size_t kCount = 6;

  void write_matrix(const ComplexMatrix& direction, double size_hz, double error_hz,
                    const Rows& row) const;

  std::shared_ptr<const CompiledExperiment> compiled_;
  std::size_t side_;
  bool matrices_;
  std::size_t products_;
  Lazy<ProductBasis> basis_;
};

}  // namespace baht
