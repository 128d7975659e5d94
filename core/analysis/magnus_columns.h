// The columns of a Magnus term, whichever kernel found it.
#pragma once

#include <memory>
#include <vector>

#include "baht/core/analysis/magnus.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/dense/products.h"
#include "baht/core/model/lazy.h"

namespace baht {

class TermColumns {
 public:
  /// The places of order, norm_hz, x_hz, y_hz, z_hz and error_hz, which always come first.
  static constexpr std::size_t kCount = 6;

  /// Refuses products that cannot be named.
  TermColumns(std::shared_ptr<const Setup> setup, const MagnusOptions& options);

  std::vector<ColumnInfo> columns() const;
  /// Whether any column needs the term as a matrix.
  bool need_matrix() const { return matrices_ || products_ > 0; }
  /// Writes those columns for size_hz·direction, with an error of `error_hz` in Frobenius norm.
  void write_matrix(const dense::ComplexMatrix& direction, double size_hz, double error_hz,
                    const Rows& row) const;

  double seconds_per_term() const;
  double working_bytes() const;

 private:
  std::shared_ptr<const Setup> setup_;
  std::size_t side_;
  bool matrices_;
  std::size_t products_;
  Lazy<dense::ProductBasis> basis_;
};

}  // namespace baht
