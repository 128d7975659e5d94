// Dense complex matrices: Eigen holds them, and OpenBLAS multiplies and diagonalises them.
//
// Use `product` and not Eigen's operator*, which a portable build leaves at SSE2. OpenBLAS is
// loaded on first use and runs on the calling thread alone, so that its bits are reproducible.
// Whatever can take long calls `poll_stop`, besides heeding the token that it may be given.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <cstdint>
#include <stop_token>
#include <vector>

namespace baht {

using Complex = std::complex<double>;
using Index = Eigen::Index;
using ComplexMatrix = Eigen::MatrixXcd;
using ComplexVector = Eigen::VectorXcd;
using RealVector = Eigen::VectorXd;
using View = Eigen::Ref<ComplexMatrix>;
using ConstView = Eigen::Ref<const ComplexMatrix>;

/// Sets of basis states, each in rising order.
using Blocks = std::vector<std::vector<Index>>;

/// Which factors of a product are replaced by their adjoints.
enum class Adjoint : std::uint8_t { kNeither, kFirst, kSecond };

/// out = scale·a·b + keep·out. `out` has its size already, and overlaps neither factor.
/// A large product polls `stop`, and throws Stopped.
void multiply(View out, const ConstView& a, const ConstView& b, Adjoint adjoint = Adjoint::kNeither,
              Complex scale = 1, Complex keep = 0, const std::stop_token& stop = {});
ComplexMatrix product(const ConstView& a, const ConstView& b, Adjoint adjoint = Adjoint::kNeither,
                      const std::stop_token& stop = {});
/// u·a·u†.
ComplexMatrix conjugated(const ComplexMatrix& u, const ComplexMatrix& a,
                         const std::stop_token& stop = {});
/// Tr(a·b), with no product formed.
Complex trace_of_product(const ComplexMatrix& a, const ComplexMatrix& b);
/// a⁻¹·b.
ComplexMatrix solve(ComplexMatrix a, ComplexMatrix b);

/// Whether two matrices commute, up to this share of the second, for a first of spectral norm 1.
bool commute(const ComplexMatrix& a, const ComplexMatrix& b, double tolerance,
             const std::stop_token& stop);
/// The Frobenius norm, also where its square is out of a double's range.
double magnitude(const ComplexMatrix& matrix);
/// The largest entry in size, likewise.
double largest_entry(const ComplexMatrix& matrix);
/// The largest entry of matrix − matrix†, in size.
double skew(const ComplexMatrix& matrix);
ComplexMatrix hermitian_part(const ComplexMatrix& matrix);
/// Whether a unitary has one entry in each row and column.
bool is_monomial(const ComplexMatrix& unitary);

/// The smallest sets of states between which a Hermitian matrix has only zeros.
Blocks blocks_of(const ComplexMatrix& hermitian);

/// A Hermitian matrix as vectors·diag(values)·vectors†, with the values rising.
struct Eigensystem {
  RealVector values;
  ComplexMatrix vectors;
};

/// These work block by block, and in real arithmetic on a real block. Each eigenvector therefore
/// lies within one of `blocks_of`, even at a degeneracy.
Eigensystem eigensystem(const ComplexMatrix& hermitian, const std::stop_token& stop = {});
RealVector eigenvalues(const ComplexMatrix& hermitian);
/// The largest eigenvalue in size.
double spectral_norm(const ComplexMatrix& hermitian);
/// The largest of some eigenvalues less the least.
inline double spread(const RealVector& values) { return values.maxCoeff() - values.minCoeff(); }

/// exp(−2πi·turns), exact at quarter turns.
Complex phase(double turns);
/// exp(−2πi·H·time).
ComplexMatrix exponential(const Eigensystem& hamiltonian, double time,
                          const std::stop_token& stop = {});
/// Squares the distance of a nearly unitary matrix from the nearest unitary one.
void unitarise(ComplexMatrix& nearly, const std::stop_token& stop = {});

/// What a matrix of this side takes, with the vectors and bookkeeping that go with it.
double matrix_bytes(std::size_t side);
/// What one product of two matrices of this side costs, roughly.
double product_seconds(double side);

}  // namespace baht
