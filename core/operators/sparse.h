// Products of spin operators as lists of their non-zero entries, of which they have few.
#pragma once

#include <span>
#include <vector>

#include "baht/core/numerics/linear_algebra.h"

namespace baht {

/// An operator on one spin.
struct Sparse {
  struct Entry {
    Index row;
    Index column;
    Complex value;
  };

  Index levels = 0;
  std::vector<Entry> entries;
  /// The largest entry of the matrix less its adjoint, over the matrix's Frobenius norm.
  double skew = 0;
};

/// The product, from left to right, of Sx, Sy or Sz for each axis of 0, 1 or 2. With no axes it is
/// the identity. It takes a time of levels·axes².
Sparse spin_product(Index levels, std::span<const int> axes);

/// Adds weight·⊗factors, at a cost in its non-zero entries. The first spin is the most significant.
void add_product(ComplexMatrix& sum, std::span<const Sparse> factors, Complex weight);

}  // namespace baht
