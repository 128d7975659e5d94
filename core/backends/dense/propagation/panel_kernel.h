// Multiplies a square matrix from the left by turns of single spins and by blocks, in one pass.
//
// The matrix goes through a panel of columns at a time, two vectors wide, which stays in the cache
// from the first factor to the last. Columns lie in the lanes, so no lane ever reads another.
#pragma once

#include <hwy/aligned_allocator.h>

#include <array>
#include <complex>
#include <cstddef>
#include <span>
#include <stop_token>
#include <vector>

namespace baht::dense {

/// Doubles in a cache line, and in the widest vector.
inline constexpr std::ptrdiff_t kLine = 8;

/// Row by row: first a row's real parts, then its imaginary parts, each padded with zeros.
class SplitMatrix {
 public:
  /// All zeros.
  explicit SplitMatrix(std::ptrdiff_t side);

  std::ptrdiff_t side() const { return side_; }
  /// The padded length of a row, and so the distance from a real part to its imaginary part.
  std::ptrdiff_t width() const { return width_; }
  double* row(std::ptrdiff_t i) { return entries_.get() + i * stride_; }
  const double* row(std::ptrdiff_t i) const { return entries_.get() + i * stride_; }

  std::complex<double> at(std::ptrdiff_t i, std::ptrdiff_t j) const {
    return {row(i)[j], row(i)[width_ + j]};
  }
  void set(std::ptrdiff_t i, std::ptrdiff_t j, std::complex<double> value) {
    row(i)[j] = value.real();
    row(i)[width_ + j] = value.imag();
  }
  void take_adjoint();

 private:
  std::ptrdiff_t side_;
  std::ptrdiff_t width_;
  std::ptrdiff_t stride_;
  hwy::AlignedFreeUniquePtr<double[]> entries_;
};

/// A small square matrix A, laid out for products with three real multiplications in place of
/// four: for each few rows, Re A, −Re A − Im A and Im A − Re A, each column by column.
struct PackedBlock {
  /// `matrix` is stored column by column.
  PackedBlock(const std::complex<double>* matrix, std::ptrdiff_t side);
  std::vector<double> entries;
};

/// The matrix (1, −tangent; tangent, 1) on a spin ½, whose two levels are `stride` rows apart.
struct Butterfly {
  std::ptrdiff_t stride = 0;
  double tangent = 0;
};

/// Butterflies that are done together, in registers.
struct Mixer {
  static constexpr std::size_t kMost = 3;
  std::vector<Butterfly> butterflies;
  /// The rows in which all of their spins are up.
  std::vector<std::ptrdiff_t> firsts;
};

/// A matrix with one entry in each row and column: it takes row i to targets[i], times factors[i].
struct Monomial {
  std::vector<std::ptrdiff_t> targets;
  std::vector<std::complex<double>> factors;
  bool operator==(const Monomial&) const = default;
};

/// The product after·blocks·diag(before)·mixers.
struct Pass {
  std::span<const Mixer> mixers;
  std::span<const std::complex<double>> before;
  /// Sets of rows that hold every row once, or none for the identity.
  std::span<const std::vector<std::ptrdiff_t>> blocks;
  /// One for each set, or one for them all.
  std::span<const PackedBlock> matrices;
  const Monomial& after;
};

/// matrix ← pass·matrix. Polls `stop`, and throws Stopped.
void apply_pass(const Pass& pass, SplitMatrix& matrix, const std::stop_token& stop);

/// Sz and S₊, which are real and sparse, in the rows i of one cache line.
struct SpinLine {
  /// S₊(i, i + offset).
  struct Raising {
    std::ptrdiff_t offset = 0;
    std::array<double, kLine> entries{};
  };
  std::array<double, kLine> z{};
  std::vector<Raising> raising;
};

/// Tr(X†·diag(weights)·X·S) for Sx, Sy and Sz.
std::array<double, 3> spin_traces(const SplitMatrix& x, std::span<const double> weights,
                                  std::span<const SpinLine> spin);

}  // namespace baht::dense
