// The Magnus terms of any system: the Taylor coefficients of log W(λ), with W = U(0)†·U(λ).
//
// W is built as a power series from the frames that are left once echoes and periods are taken out,
// and a period's logarithm is multiplied by its count. The whole is done twice, with λ in different
// units, and the difference measures the rounding.
#pragma once

#include <stop_token>
#include <vector>

#include "baht/core/backends/convergence.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/operators/operators.h"

namespace baht::dense {

/// H̄⁽ᵐ⁾ = size_hz·direction. The wide exponent holds any power of the radius.
struct MatrixTerm {
  /// Hermitian, with a Frobenius norm of 1; or 0, if the term is well within its error.
  ComplexMatrix direction;
  long double size_hz = 0;
  /// An estimate of the Frobenius norm of the error.
  long double error_hz = 0;
};

struct MagnusSeries {
  /// From order 1.
  std::vector<MatrixTerm> terms;
  /// The factor by which the field could grow before the series diverges.
  Radius radius;
};

struct Orders {
  std::size_t wanted = 1;
  /// How many to compute for the radius, where a bound does not already put it past `enough`.
  std::size_t for_radius = 1;
  double enough = HUGE_VAL;
};

/// The terms of H₀ + V at a point whose duration is not 0.
MagnusSeries magnus_series(const Operators& operators, const Program& program, const Point& point,
                           const Orders& orders, const std::stop_token& stop);

/// Rough costs of one series to this order.
double series_seconds(const CompiledExperiment& compiled, std::size_t order);
double series_bytes(const CompiledExperiment& compiled, std::size_t order);

}  // namespace baht::dense
