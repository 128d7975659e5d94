// A matrix as input: plain values, which no kernel has looked at yet.
#pragma once

#include <complex>
#include <cstddef>
#include <string_view>
#include <vector>

namespace baht {

/// A complex square matrix, row by row. The basis runs from the largest value of Sz down.
struct Matrix {
  std::vector<std::complex<double>> entries;
  bool operator==(const Matrix&) const = default;
};

/// The side of a matrix. Refuses one that is not square or not finite, and calls it `field`.
std::size_t checked_side(const Matrix& matrix, std::string_view field);

/// Refuses a matrix that is not unitary. A large one is only tried on a few vectors, which is
/// quick and misses nothing in practice.
void require_unitary(const Matrix& matrix, std::string_view field);

}  // namespace baht
