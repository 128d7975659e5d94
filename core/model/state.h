// The state in which an evolution starts.
#pragma once

#include <complex>
#include <string_view>
#include <variant>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht {

/// A complex square matrix, row by row. The basis runs from the largest value of Sz down.
struct Matrix {
  std::vector<std::complex<double>> entries;
  bool operator==(const Matrix&) const = default;
};

/// A Bloch vector, or a density matrix.
using State = std::variant<Components, Matrix>;

/// Refuses anything that is not a state of one spin ½.
Components bloch_vector(const State& state);

}  // namespace baht
