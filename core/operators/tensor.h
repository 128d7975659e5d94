// Tensor products of one matrix for each spin. The first spin is the most significant index.
#pragma once

#include <span>
#include <vector>

#include "baht/core/numerics/linear_algebra.h"

namespace baht {

/// ⊗factors written out.
ComplexMatrix tensor(std::span<const ComplexMatrix> factors);

/// A tensor product of unitaries.
using SpinRotations = std::vector<ComplexMatrix>;

/// matrix ← matrix·R†, at a small fraction of the cost of a product. `other` is room to work in.
void turn_columns(const SpinRotations& rotation, ComplexMatrix& matrix, ComplexMatrix& other);
/// matrix ← R·matrix.
void turn_rows(const SpinRotations& rotation, ComplexMatrix& matrix);

}  // namespace baht
