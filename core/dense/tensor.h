// Tensor products of one matrix for each spin. The first spin is the most significant index.
#pragma once

#include <span>
#include <vector>

#include "baht/core/dense/algebra.h"

namespace baht::dense {

/// ⊗factors written out.
ComplexMatrix tensor(std::span<const ComplexMatrix> factors);

/// A tensor product of unitaries.
using Rotation = std::vector<ComplexMatrix>;

/// matrix ← matrix·R†, at a small fraction of the cost of a product. `other` is room to work in.
void turn_columns(const Rotation& rotation, ComplexMatrix& matrix, ComplexMatrix& other);
/// matrix ← R·matrix.
void turn_rows(const Rotation& rotation, ComplexMatrix& matrix);

}  // namespace baht::dense
