#include "baht/core/operators/sparse.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/stop.h"

namespace baht {
namespace {

// A band matrix of width w has 2w + 1 rows, and holds entry (j + d, j) at (w + d, j).
using Band = ComplexMatrix;

Band times_component(const Band& band, int axis) {
  poll_stop(1 + band.size() / 256);
  const Index levels = band.cols();
  const double spin = static_cast<double>(levels - 1) / 2;
  Band out = Band::Zero(band.rows() + (axis == 2 ? 0 : 2), levels);
  for (Index j = 0; j < levels; ++j) {
    const double m = spin - static_cast<double>(j);
    if (axis == 2) {
      out.col(j) = m * band.col(j);
    } else if (j > 0) {
      // Entry (j − 1, j) of the component, whose conjugate is entry (j, j − 1).
      const double half = std::sqrt(spin * (spin + 1) - m * (m + 1)) / 2;
      const Complex above = axis == 0 ? Complex(half, 0) : Complex(0, -half);
      out.col(j).head(band.rows()) += above * band.col(j - 1);
      out.col(j - 1).tail(band.rows()) += conj(above) * band.col(j);
    }
  }
  return out;
}

// `row` and `column` number the levels of the spins before these.
void add_from(ComplexMatrix& sum, std::span<const Sparse> factors, Complex weight, Index row,
              Index column) {
  const Sparse& factor = factors.front();
  for (const auto& [i, j, value] : factor.entries) {
    if (factors.size() == 1) {
      sum(row * factor.levels + i, column * factor.levels + j) += weight * value;
    } else {
      add_from(sum, factors.subspan(1), weight * value, row * factor.levels + i,
               column * factor.levels + j);
    }
  }
}

}  // namespace

Sparse spin_product(Index levels, std::span<const int> axes) {
  Band band = Band::Ones(1, levels);
  for (const int axis : axes) band = times_component(band, axis);
  Sparse out{levels};
  const Index width = band.rows() / 2;
  for (Index j = 0; j < levels; ++j) {
    for (Index i = std::max<Index>(j - width, 0); i <= std::min(j + width, levels - 1); ++i) {
      const Complex value = band(width + i - j, j);
      if (value == 0.0) continue;
      out.entries.push_back({i, j, value});
      if (axes.size() > 1)
        out.skew = std::max(out.skew, std::abs(value - conj(band(width + j - i, i))));
    }
  }
  if (out.skew > 0) out.skew /= magnitude(band);
  return out;
}

void add_product(ComplexMatrix& sum, std::span<const Sparse> factors, Complex weight) {
  std::uint64_t entries = 1;
  for (const Sparse& factor : factors) entries *= factor.entries.size();
  poll_stop(1 + entries / 64);
  add_from(sum, factors, weight, 0, 0);
}

}  // namespace baht
