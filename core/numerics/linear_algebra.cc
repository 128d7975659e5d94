#include "baht/core/numerics/linear_algebra.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/numerics/openblas.h"

namespace baht {
namespace {

// Multiply-adds. Below the first, a call of the library costs more than the work. The second takes
// some tens of milliseconds.
constexpr Index kSmallProduct = 64;
constexpr Index kBetweenPolls = Index{1} << 27;

void multiply_small(View& out, const ConstView& a, const ConstView& b, Adjoint adjoint,
                    Complex scale, Complex keep) {
  const Index inner = adjoint == Adjoint::kFirst ? a.rows() : a.cols();
  for (Index j = 0; j < out.cols(); ++j) {
    for (Index i = 0; i < out.rows(); ++i) {
      Complex sum = 0;
      for (Index k = 0; k < inner; ++k) {
        sum += (adjoint == Adjoint::kFirst ? conj(a(k, i)) : a(i, k)) *
               (adjoint == Adjoint::kSecond ? conj(b(j, k)) : b(k, j));
      }
      out(i, j) = keep == 0.0 ? scale * sum : scale * sum + keep * out(i, j);
    }
  }
}

// Leaves the eigenvectors in `block`, if they are wanted.
RealVector diagonalise(ComplexMatrix& block, bool with_vectors) {
  RealVector values(block.rows());
  if (block.rows() == 1) {
    values[0] = block(0, 0).real();
    block(0, 0) = 1;
  } else if ((block.imag().array() == 0).all()) {
    Eigen::MatrixXd real = block.real();
    openblas::diagonalise(real.data(), real.rows(), values.data(), with_vectors);
    block = real.cast<Complex>();
  } else {
    openblas::diagonalise(block.data(), block.rows(), values.data(), with_vectors);
  }
  return values;
}

Eigensystem by_blocks(const ComplexMatrix& hermitian, bool with_vectors,
                      const std::stop_token& stop) {
  const Index side = hermitian.rows();
  RealVector values(side);
  ComplexMatrix vectors;
  if (with_vectors) vectors.setZero(side, side);
  for (const std::vector<Index>& states : blocks_of(hermitian)) {
    if (stop.stop_requested()) throw Stopped();
    poll_stop(states.size() * states.size());
    ComplexMatrix block = hermitian(states, states);
    values(states) = diagonalise(block, with_vectors);
    if (with_vectors) vectors(states, states) = block;
  }
  std::vector<Index> order(side);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index i) { return values[i]; });
  return {values(order), with_vectors ? ComplexMatrix(vectors(Eigen::all, order)) : vectors};
}

}  // namespace

void multiply(View out, const ConstView& a, const ConstView& b, Adjoint adjoint, Complex scale,
              Complex keep, const std::stop_token& stop) {
  const Index inner = adjoint == Adjoint::kFirst ? a.rows() : a.cols();
  if (out.size() * inner <= kSmallProduct) {
    multiply_small(out, a, b, adjoint, scale, keep);
    return;
  }
  const Index panel = std::max<Index>(kBetweenPolls / (out.rows() * inner), 1);
  const bool second = adjoint == Adjoint::kSecond;
  for (Index first = 0; first < out.cols(); first += panel) {
    if (stop.stop_requested()) throw Stopped();
    poll_stop(1 + out.rows() * inner * std::min(panel, out.cols()) / 4096);
    openblas::multiply({a.data(), a.outerStride(), adjoint == Adjoint::kFirst},
                       {b.data() + first * (second ? 1 : b.outerStride()), b.outerStride(), second},
                       {out.rows(), std::min(panel, out.cols() - first), inner}, scale, keep,
                       out.data() + first * out.outerStride(), out.outerStride());
  }
}

ComplexMatrix product(const ConstView& a, const ConstView& b, Adjoint adjoint,
                      const std::stop_token& stop) {
  ComplexMatrix out(adjoint == Adjoint::kFirst ? a.cols() : a.rows(),
                    adjoint == Adjoint::kSecond ? b.rows() : b.cols());
  multiply(out, a, b, adjoint, 1, 0, stop);
  return out;
}

ComplexMatrix conjugated(const ComplexMatrix& u, const ComplexMatrix& a,
                         const std::stop_token& stop) {
  return product(product(u, a, Adjoint::kNeither, stop), u, Adjoint::kSecond, stop);
}

Complex trace_of_product(const ComplexMatrix& a, const ComplexMatrix& b) {
  return a.cwiseProduct(b.transpose()).sum();
}

ComplexMatrix solve(ComplexMatrix a, ComplexMatrix b) {
  openblas::solve(a.data(), a.rows(), b.data(), b.cols());
  return b;
}

bool commute(const ComplexMatrix& a, const ComplexMatrix& b, double tolerance,
             const std::stop_token& stop) {
  ComplexMatrix difference = product(a, b, Adjoint::kNeither, stop);
  multiply(difference, b, a, Adjoint::kNeither, -1, 1, stop);
  return difference.norm() <= tolerance * b.norm();
}

double magnitude(const ComplexMatrix& matrix) {
  const double plain = matrix.norm();
  return plain > 1e-140 && plain < 1e140 ? plain : matrix.reshaped().stableNorm();
}

double largest_entry(const ComplexMatrix& matrix) {
  const double plain = std::sqrt(matrix.cwiseAbs2().maxCoeff());
  return plain > 1e-140 && plain < 1e140 ? plain : matrix.cwiseAbs().maxCoeff();
}

double skew(const ComplexMatrix& matrix) { return largest_entry(matrix - matrix.adjoint()); }

ComplexMatrix hermitian_part(const ComplexMatrix& matrix) {
  return (matrix + matrix.adjoint()) / 2;
}

bool is_monomial(const ComplexMatrix& unitary) {
  return (unitary.array() != Complex()).count() == unitary.rows();
}

Blocks blocks_of(const ComplexMatrix& hermitian) {
  const Index side = hermitian.rows();
  poll_stop(1 + hermitian.size() / 256);
  Blocks blocks;
  std::vector<char> placed(side);
  for (Index seed = 0; seed < side; ++seed) {
    if (placed[seed] != 0) continue;
    std::vector<Index>& block = blocks.emplace_back(1, seed);
    placed[seed] = 1;
    for (std::size_t next = 0; next < block.size(); ++next) {
      for (Index other = seed + 1; other < side; ++other) {
        if (placed[other] != 0 || hermitian(other, block[next]) == 0.0) continue;
        placed[other] = 1;
        block.push_back(other);
      }
    }
    std::ranges::sort(block);
  }
  return blocks;
}

Eigensystem eigensystem(const ComplexMatrix& hermitian, const std::stop_token& stop) {
  return by_blocks(hermitian, true, stop);
}

RealVector eigenvalues(const ComplexMatrix& hermitian) {
  return by_blocks(hermitian, false, {}).values;
}

double spectral_norm(const ComplexMatrix& hermitian) {
  return eigenvalues(hermitian).cwiseAbs().maxCoeff();
}

Complex phase(double turns) {
  const double within = turns - std::rint(turns);
  const double quarters = std::rint(4 * within);
  const double angle = 2 * std::numbers::pi * (within - quarters / 4);
  const Complex rest(std::cos(angle), -std::sin(angle));
  if (quarters == 0) return rest;
  return std::abs(quarters) == 2 ? -rest : rest * Complex(0, -quarters);
}

ComplexMatrix exponential(const Eigensystem& hamiltonian, double time,
                          const std::stop_token& stop) {
  ComplexMatrix turned = hamiltonian.vectors;
  for (Index j = 0; j < turned.cols(); ++j) turned.col(j) *= phase(hamiltonian.values[j] * time);
  return product(turned, hamiltonian.vectors, Adjoint::kSecond, stop);
}

void unitarise(ComplexMatrix& nearly, const std::stop_token& stop) {
  ComplexMatrix excess = product(nearly, nearly, Adjoint::kFirst, stop);
  excess.diagonal().array() -= 1;
  nearly -= 0.5 * product(nearly, excess, Adjoint::kNeither, stop);
}

double matrix_bytes(std::size_t side) { return static_cast<double>(side * (16 * side + 400)); }

double product_seconds(double side) { return 2e-7 + side * side * (3e-9 + 2e-10 * side); }

}  // namespace baht
