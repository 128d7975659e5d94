#include "baht/core/operators/tensor.h"

#include <utility>

namespace baht {
namespace {

// Neighbouring spins are turned together up to this dimension, at which products run at full speed.
constexpr Index kGroup = 16;

}  // namespace

ComplexMatrix tensor(std::span<const ComplexMatrix> factors) {
  ComplexMatrix out = factors.front();
  for (const ComplexMatrix& factor : factors.subspan(1)) {
    const Index n = factor.rows();
    ComplexMatrix wider = ComplexMatrix::Zero(out.rows() * n, out.cols() * n);
    for (Index j = 0; j < out.cols(); ++j) {
      for (Index i = 0; i < out.rows(); ++i) {
        if (out(i, j) != 0.0) wider.block(i * n, j * n, n, n) = out(i, j) * factor;
      }
    }
    out = std::move(wider);
  }
  return out;
}

void turn_columns(const SpinRotations& rotation, ComplexMatrix& matrix, ComplexMatrix& other) {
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

void turn_rows(const SpinRotations& rotation, ComplexMatrix& matrix) {
  matrix.adjointInPlace();
  ComplexMatrix other;
  turn_columns(rotation, matrix, other);
  matrix.adjointInPlace();
}

}  // namespace baht
