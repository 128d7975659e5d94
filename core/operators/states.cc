#include "baht/core/operators/states.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/error.h"

namespace baht {
namespace {

ComplexMatrix checked_density(const Matrix& matrix, Index dimension) {
  const auto side = static_cast<Index>(checked_side(matrix, "state"));
  if (side != dimension)
    refuse("state is {0} by {0}, but the spins make a dimension of {1}", side, dimension);
  const ComplexMatrix given = from_rows(matrix);
  if (skew(given) > kRounding)
    refuse("state differs from its adjoint by {}, but it must be Hermitian", skew(given));
  ComplexMatrix density = hermitian_part(given);
  const double trace = density.trace().real();
  if (std::abs(trace - 1) > kRounding) refuse("state has a trace of {}, but it must be 1", trace);
  const double least = eigenvalues(density)[0];
  if (least < -kRounding)
    refuse("state has the negative eigenvalue {:g}, but a density matrix has none", least);
  return density;
}

}  // namespace

ComplexMatrix density_of(const System& system, const State& state) {
  if (const auto* matrix = std::get_if<Matrix>(&state))
    return checked_density(*matrix, static_cast<Index>(dimension(system)));
  const Components vector = bloch_vector(state);
  const double length = std::min(std::hypot(vector[0], vector[1], vector[2]), 1.0);
  std::vector<ComplexMatrix> parts;
  for (const Spin& spin : system.spins) {
    const Index n = levels_of(spin);
    ComplexMatrix& part =
        parts.emplace_back(ComplexMatrix::Identity(n, n) / static_cast<double>(n));
    if (spin.driven != true || length == 0) continue;
    const ComplexMatrix top = eigensystem(along(spin_matrices(n), vector)).vectors.rightCols(1);
    multiply(part, top, top, Adjoint::kSecond, length, 1 - length);
  }
  return tensor(parts);
}

ComplexMatrix root_of(const ComplexMatrix& density, const std::stop_token& stop) {
  const Eigensystem states = eigensystem(density, stop);
  const Index rank = (states.values.array() > 1e-14 * states.values.maxCoeff()).count();
  const ComplexMatrix root =
      states.vectors.rightCols(rank) * states.values.tail(rank).cwiseSqrt().asDiagonal();
  return root.normalized();
}

Components polarisation(const Operators& operators, const ComplexMatrix& root,
                        const std::stop_token& stop) {
  const ComplexMatrix density = product(root, root, Adjoint::kSecond, stop);
  Components result{};
  for (int axis = 0; axis < 3; ++axis)
    result[axis] =
        trace_of_product(density, operators.spin(axis)).real() / operators.largest_spin();
  return result;
}

// The eigenvalues of X†X would leave a small singular value half its digits. Those of X beside its
// adjoint are the singular values themselves, with both signs.
double fidelity(const ComplexMatrix& a, const ComplexMatrix& b, const std::stop_token& stop) {
  const ComplexMatrix overlap = product(a, b, Adjoint::kFirst, stop);
  const Index rank = overlap.rows();
  ComplexMatrix both = ComplexMatrix::Zero(2 * rank, 2 * rank);
  both.topRightCorner(rank, rank) = overlap;
  both.bottomLeftCorner(rank, rank) = overlap.adjoint();
  // Dividing by the traces takes out the propagators' rounding, and the last digit may still
  // pass 1.
  const double sum = eigenvalues(both).cwiseAbs().sum() / (2 * a.norm() * b.norm());
  return std::min(sum * sum, 1.0);
}

}  // namespace baht
