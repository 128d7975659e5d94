#include "baht/core/dense/series_states.h"

#include <algorithm>
#include <cmath>

namespace baht::dense {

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

}  // namespace baht::dense
