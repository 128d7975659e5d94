// The few routines of OpenBLAS that the engine calls. Matrices are stored column by column.
//
// A large eigenproblem or linear system goes in steps, with `poll_stop` between them. A failure is
// a std::runtime_error.
#pragma once

#include <complex>
#include <cstddef>

namespace baht::openblas {

struct Operand {
  const std::complex<double>* entries;
  std::ptrdiff_t stride;
  bool adjoint;
};

struct ProductShape {
  std::ptrdiff_t rows;
  std::ptrdiff_t columns;
  std::ptrdiff_t inner;
};

/// out = scale·a·b + keep·out.
void multiply(const Operand& a, const Operand& b, const ProductShape& shape,
              std::complex<double> scale, std::complex<double> keep, std::complex<double>* out,
              std::ptrdiff_t out_stride);

/// Overwrites a Hermitian matrix: with its eigenvectors, if they are wanted.
void diagonalise(double* matrix, std::ptrdiff_t side, double* values, bool with_vectors);
void diagonalise(std::complex<double>* matrix, std::ptrdiff_t side, double* values,
                 bool with_vectors);

/// b ← a⁻¹·b, overwriting a.
void solve(std::complex<double>* a, std::ptrdiff_t side, std::complex<double>* b,
           std::ptrdiff_t columns);

}  // namespace baht::openblas
