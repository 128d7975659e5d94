// What is read off the propagator of any spin system.
#include <algorithm>
#include <cmath>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/magnus/control_frame.h"
#include "baht/core/backends/dense/propagation/sequence_propagator.h"

namespace baht::dense {
namespace {

class DensePropagator final : public PropagatorSolver {
 public:
  explicit DensePropagator(CompiledPointer compiled) : sequence_(std::move(compiled)) {}

  Eigen::Matrix3d rotation(const Point& point, const std::stop_token& stop) const override {
    const Operators& operators = sequence_.operators();
    const ComplexMatrix whole = sequence_.propagator(point, true, stop);
    Eigen::Matrix3d traces;
    for (int k = 0; k < 3; ++k) {
      const ComplexMatrix moved = conjugated(whole, operators.spin(k), stop);
      for (int j = 0; j < 3; ++j) traces(j, k) = trace_of_product(operators.spin(j), moved).real();
    }
    return traces / operators.spin(2).squaredNorm();
  }

  double misclosure(const Point& point, const std::stop_token& stop) const override {
    ComplexMatrix control = sequence_.propagator(point, false, stop);
    control.diagonal().array() -= std::polar(1.0, std::arg(control.trace()));
    const double distance = control.norm() / std::sqrt(static_cast<double>(control.rows()));
    return 4 * std::asin(distance / 2);
  }

  double fastest_tone_hz(const Point& point, const std::stop_token& stop) const override {
    const Operators operators(sequence_.compiled().system());
    ControlFrame frame(operators, sequence_.compiled().program(), point, stop);
    frame.take_constant();
    const auto spread_hz = [&](int sign) { return spread(eigenvalues(frame.field(sign))); };
    return std::max(spread_hz(-1), spread_hz(1));
  }

  Workload workload() const override {
    return {.seconds_per_point = sequence_.seconds_per_point(),
            .start_seconds = start_seconds(sequence_.compiled()),
            .held_bytes = sequence_.held_bytes(),
            .working_bytes = sequence_.working_bytes()};
  }

 private:
  SequencePropagator sequence_;
};

}  // namespace

std::unique_ptr<const PropagatorSolver> DenseBackend::propagator(CompiledPointer compiled) const {
  return std::make_unique<DensePropagator>(std::move(compiled));
}

}  // namespace baht::dense
