#include "baht/core/dense/tensor.h"

namespace baht::dense {
namespace {

// Neighbouring spins are turned together up to this dimension, at which products run at full speed.
constexpr Index kGroup = 16;

// `row` and `column` number the levels of the spins before these.
void add_from(ComplexMatrix& sum, std::span<const Index> levels,
              std::span<const ComplexMatrix> factors, Complex weight, Index row, Index column) {
  if (levels.empty()) {
    sum(row, column) += weight;
    return;
  }
  const Index n = levels[0];
  const auto descend = [&](Index i, Index j, Complex entry) {
    if (entry == 0.0) return;
    add_from(sum, levels.subspan(1), factors.subspan(1), weight * entry, row * n + i,
             column * n + j);
  };
  for (Index j = 0; j < n; ++j) {
    if (factors[0].size() == 0) descend(j, j, 1);
    for (Index i = 0; i < factors[0].rows(); ++i) descend(i, j, factors[0](i, j));
  }
}

}  // namespace

void add_product(ComplexMatrix& sum, std::span<const Index> levels,
                 std::span<const ComplexMatrix> factors, Complex weight) {
  add_from(sum, levels, factors, weight, 0, 0);
}

ComplexMatrix tensor(std::span<const ComplexMatrix> factors) {
  std::vector<Index> levels;
  Index side = 1;
  for (const ComplexMatrix& factor : factors) side *= levels.emplace_back(factor.rows());
  ComplexMatrix out = ComplexMatrix::Zero(side, side);
  add_product(out, levels, factors, 1);
  return out;
}

void turn_columns(const Rotation& rotation, ComplexMatrix& matrix, ComplexMatrix& other) {
  other.resizeLike(matrix);
  // Seen from one group of spins, the matrix is a row of slabs, each with a column for a level.
  Index slabs = 1;
  for (std::size_t first = 0, end = 0; first < rotation.size(); first = end) {
    Index levels = rotation[end++].rows();
    while (end < rotation.size() && levels * rotation[end].rows() <= kGroup)
      levels *= rotation[end++].rows();
    const ComplexMatrix group = tensor(std::span(rotation).subspan(first, end - first));
    const Index size = matrix.size() / slabs;
    if (!group.isIdentity(0)) {
      for (Index start = 0; start < matrix.size(); start += size) {
        Eigen::Map<ComplexMatrix> out(other.data() + start, size / levels, levels);
        multiply(out, Eigen::Map<ComplexMatrix>(matrix.data() + start, size / levels, levels),
                 group, Adjoint::kSecond);
      }
      matrix.swap(other);
    }
    slabs *= levels;
  }
}

void turn_rows(const Rotation& rotation, ComplexMatrix& matrix) {
  matrix.adjointInPlace();
  ComplexMatrix other;
  turn_columns(rotation, matrix, other);
  matrix.adjointInPlace();
}

}  // namespace baht::dense
