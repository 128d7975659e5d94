// The linear response of any spin system to the system's own signal.
#include <algorithm>
#include <cmath>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/propagation/forward.h"
#include "baht/core/model/system_bounds.h"
#include "baht/core/operators/states.h"

namespace baht::dense {
namespace {

class DenseResponse final : public LinearResponseSolver {
 public:
  DenseResponse(CompiledPointer compiled, Fringe fringe)
      : propagator_(std::move(compiled)), fringe_(std::move(fringe)) {
    if (std::holds_alternative<Components>(fringe_.state)) bloch_vector(fringe_.state);
  }

  void read(const PointBatch& points, Need need, bool first_order, std::span<LinearResponse> out,
            const std::stop_token& stop) const override {
    const Operators& operators = propagator_.operators();
    const ComplexMatrix& density =
        density_.get([&] { return density_of(system(), fringe_.state); });
    const double signal_size = operators.signal().squaredNorm();
    ForwardPropagation forward(propagator_, stop);
    for (std::size_t i = 0; i < points.count; ++i) {
      const Point point = points.at(i);
      const ForwardResult outcome = forward(point, {.with_h0 = !first_order,
                                                    .wants_propagator = need == Need::kAll,
                                                    .frequency_hz = point[Parameter::kFrequency]});
      for (int k = 0; k < 3; ++k)
        out[i].coupling[k] =
            trace_of_product(outcome.gain, operators.spin(k)) / operators.coupling_norm();
      const auto& [x, y, z] = out[i].coupling;
      out[i].outside = std::max(0.0, outcome.gain.squaredNorm() / signal_size - std::norm(x) -
                                         std::norm(y) - std::norm(z));
      if (need == Need::kAll) read_motion(outcome, density, out[i], stop);
      if (point[Parameter::kFrequency] == 0) drop_imaginary_rounding(out[i], need);
    }
  }

  double seconds_per_point(Need need) const override {
    const double motion = 15 * product_seconds(static_cast<double>(dimension(system())));
    return need == Need::kAll ? 1.5 * propagator_.seconds_per_point() + motion
                              : propagator_.seconds_per_point();
  }

  // An ensemble fills its caches with any number of detunings and angle errors, however small the
  // grid.
  double working_bytes() const override {
    return propagator_.working_bytes() + propagator_.held_bytes(1e9);
  }

  Workload workload(Need need) const override {
    return LinearResponseSolver::workload(need) +
           Workload{.start_seconds = start_seconds(propagator_.compiled())};
  }

  double sz_spread() const override { return baht::sz_spread(system()); }
  double fastest_hz() const override { return baht::fastest_hz(system()); }

 private:
  const System& system() const { return propagator_.compiled().system(); }

  // With X' = U·X·U†, ∂Tr(S·X')/∂ε over 2πt is −i·Tr([S, D]·X').
  void read_motion(const ForwardResult& outcome, const ComplexMatrix& density,
                   LinearResponse& response, const std::stop_token& stop) const {
    const Operators& operators = propagator_.operators();
    std::array<ComplexMatrix, 3> slopes;
    for (int j = 0; j < 3; ++j) {
      slopes[j].resizeLike(density);
      multiply(slopes[j], operators.spin(j), outcome.gain, Adjoint::kNeither, {0, -1}, 0, stop);
      multiply(slopes[j], outcome.gain, operators.spin(j), Adjoint::kNeither, {0, 1}, 1, stop);
    }
    const ComplexMatrix propagator = outcome.back.adjoint();
    const double norm = operators.spin(2).squaredNorm();
    for (int k = 0; k < 3; ++k) {
      const ComplexMatrix moved = conjugated(propagator, operators.spin(k), stop);
      for (int j = 0; j < 3; ++j) {
        response.rotation[3 * j + k] = trace_of_product(operators.spin(j), moved).real() / norm;
        response.slope[3 * j + k] = trace_of_product(slopes[j], moved) / norm;
      }
    }
    const ComplexMatrix state = conjugated(propagator, density, stop);
    response.fringe = 0;
    response.fringe_slope = 0;
    for (int j = 0; j < 3; ++j) {
      const double weight = fringe_.readout[j] / operators.largest_spin();
      response.fringe += weight * trace_of_product(operators.spin(j), state).real();
      response.fringe_slope += weight * trace_of_product(slopes[j], state);
    }
  }

  static void drop_imaginary_rounding(LinearResponse& response, Need need) {
    for (Complex& value : response.coupling) value.imag(0);
    if (need != Need::kAll) return;
    for (Complex& value : response.slope) value.imag(0);
    response.fringe_slope.imag(0);
  }

  SequencePropagator propagator_;
  Fringe fringe_;
  Lazy<ComplexMatrix> density_;
};

}  // namespace

std::unique_ptr<const LinearResponseSolver> DenseBackend::linear_response(
    CompiledPointer compiled, const Fringe& fringe) const {
  return std::make_unique<DenseResponse>(std::move(compiled), fringe);
}

}  // namespace baht::dense
