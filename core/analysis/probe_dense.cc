#include "baht/core/analysis/probe_dense.h"

#include <algorithm>
#include <cmath>

#include "baht/core/dense/states.h"
#include "baht/core/dense/walk.h"
#include "baht/core/model/system_bounds.h"

namespace baht {
namespace dense {
namespace {

class DenseProbe final : public Probe {
 public:
  DenseProbe(std::shared_ptr<const Setup> setup, Fringe fringe)
      : evolver_(std::move(setup)), fringe_(std::move(fringe)) {
    if (std::holds_alternative<Components>(fringe_.state)) bloch_vector(fringe_.state);
  }

  void read(const PointBatch& points, Need need, bool first_order, std::span<Reading> out,
            const std::stop_token& stop) const override {
    const Operators& operators = evolver_.operators();
    const ComplexMatrix& density =
        density_.get([&] { return density_of(system(), fringe_.state); });
    const double signal_size = operators.signal().squaredNorm();
    Walk walk(evolver_, stop);
    for (std::size_t i = 0; i < points.count; ++i) {
      const Point point = points.at(i);
      const Outcome outcome = walk(point, {.with_h0 = !first_order,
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
    return need == Need::kAll ? 1.5 * evolver_.seconds_per_point() + motion
                              : evolver_.seconds_per_point();
  }

  // A Probe has no other way to report what it holds. An ensemble reads it at any number of
  // detunings and angle errors, however small the grid.
  double working_bytes() const override {
    return evolver_.working_bytes() + evolver_.held_bytes(1e9);
  }

  double sz_spread() const override { return baht::sz_spread(system()); }
  double fastest_hz() const override { return baht::fastest_hz(system()); }

 private:
  const System& system() const { return evolver_.setup().system(); }

  // With X' = U·X·U†, ∂Tr(S·X')/∂ε over 2πt is −i·Tr([S, D]·X').
  void read_motion(const Outcome& outcome, const ComplexMatrix& density, Reading& reading,
                   const std::stop_token& stop) const {
    const Operators& operators = evolver_.operators();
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
        reading.rotation[3 * j + k] = trace_of_product(operators.spin(j), moved).real() / norm;
        reading.slope[3 * j + k] = trace_of_product(slopes[j], moved) / norm;
      }
    }
    const ComplexMatrix state = conjugated(propagator, density, stop);
    reading.fringe = 0;
    reading.fringe_slope = 0;
    for (int j = 0; j < 3; ++j) {
      const double weight = fringe_.readout[j] / operators.largest_spin();
      reading.fringe += weight * trace_of_product(operators.spin(j), state).real();
      reading.fringe_slope += weight * trace_of_product(slopes[j], state);
    }
  }

  static void drop_imaginary_rounding(Reading& reading, Need need) {
    for (Complex& value : reading.coupling) value.imag(0);
    if (need != Need::kAll) return;
    for (Complex& value : reading.slope) value.imag(0);
    reading.fringe_slope.imag(0);
  }

  Evolver evolver_;
  Fringe fringe_;
  Lazy<ComplexMatrix> density_;
};

}  // namespace
}  // namespace dense

std::unique_ptr<const Probe> make_dense_probe(std::shared_ptr<const Setup> setup,
                                              const Fringe& fringe) {
  return std::make_unique<const dense::DenseProbe>(std::move(setup), fringe);
}

}  // namespace baht
