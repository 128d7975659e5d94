#include "baht/core/model/state.h"

#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"

namespace baht {
namespace {

constexpr double kStateRounding = 1e-9;

Components from_matrix(const Matrix& matrix) {
  const auto& m = matrix.entries;
  const std::size_t side = checked_side(matrix, "state");
  if (side != 2) refuse("state is {0} by {0}, but a spin 1/2 needs a 2 by 2 matrix", side);
  const double skew = std::abs(m[1] - conj(m[2])) + std::abs(m[0].imag()) + std::abs(m[3].imag());
  if (skew > kStateRounding)
    refuse("state differs from its adjoint by {:g}, but it must be Hermitian", skew);
  const double trace = (m[0] + m[3]).real();
  if (std::abs(trace - 1) > kStateRounding)
    refuse("state has a trace of {}, but it must be 1", trace);
  return {(m[1] + m[2]).real(), (m[2] - m[1]).imag(), (m[0] - m[3]).real()};
}

}  // namespace

Components bloch_vector(const State& state) {
  const auto* matrix = std::get_if<Matrix>(&state);
  const Components vector = matrix != nullptr ? from_matrix(*matrix) : std::get<Components>(state);
  for (const double part : vector) require(part, Domain::kAny, "a component of state");
  const double length = std::hypot(vector[0], vector[1], vector[2]);
  if (length > 1 + kStateRounding) {
    refuse(
        "state has a Bloch vector of length {}, so a negative eigenvalue; the length must be at "
        "most 1",
        length);
  }
  return vector;
}

}  // namespace baht
