// A mixed state of any spin system, evolved exactly and by the propagators of each order.
#include <algorithm>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/magnus/series_cache.h"
#include "baht/core/operators/states.h"

namespace baht::dense {
namespace {

// exp(−2πi t (H̄⁽¹⁾ + … + H̄⁽ᵐ⁾)).
ComplexMatrix average_propagator(const StretchedSeries& series, std::uint64_t order,
                                 double duration_s, const std::stop_token& stop) {
  ComplexMatrix turns = 0 * series.direction(1);
  for (std::size_t m = 1; m <= order; ++m)
    turns += static_cast<double>(series.size_hz(m) * duration_s) * series.direction(m);
  return exponential(eigensystem(turns, stop), 1, stop);
}

class DenseDynamics final : public DynamicsSolver {
 public:
  DenseDynamics(const CompiledPointer& compiled, std::uint64_t order, State state)
      : cache_(compiled, order, SeriesCache::Purpose::kWarning), state_(std::move(state)) {}

  ExactEvolution evolve(const Point& point, std::span<TruncatedEvolution> truncations,
                        const std::stop_token& stop) const override {
    const auto times = [&](const ComplexMatrix& a, const ComplexMatrix& b) {
      return product(a, b, Adjoint::kNeither, stop);
    };
    const SequencePropagator& sequence = cache_.sequence_propagator();
    const Operators& operators = sequence.operators();
    const ComplexMatrix& start =
        start_.get([&] { return root_of(density_of(sequence.compiled().system(), state_), stop); });
    const ComplexMatrix exact = times(sequence.propagator(point, true, stop), start);
    const Components spin = polarisation(operators, exact, stop);
    if (truncations.empty()) return {spin};

    const ComplexMatrix control = sequence.propagator(point, false, stop);
    const StretchedSeries series = cache_.at(point, stop);
    const double duration_s = point.duration_s();
    for (TruncatedEvolution& truncated : truncations) {
      long double error_hz = 0;
      for (std::size_t m = 1; m <= truncated.order; ++m) error_hz += series.error_hz(m);
      truncated.imprecise = check_phase(error_hz * duration_s, truncated.order, duration_s);
      const ComplexMatrix end = times(
          control, times(average_propagator(series, truncated.order, duration_s, stop), start));
      truncated.spin = polarisation(operators, end, stop);
      if (truncated.wants_fidelity) truncated.fidelity = fidelity(exact, end, stop);
    }
    return {spin, series.divergence(point)};
  }

  Workload workload(std::size_t truncations) const override {
    const SequencePropagator& sequence = cache_.sequence_propagator();
    const auto side = static_cast<double>(dimension(sequence.compiled().system()));
    // Two eigenproblems an order, one of them of up to twice the size.
    const double order_seconds = 60 * product_seconds(side);
    return {.seconds_per_point = cache_.seconds_per_point() + 2 * sequence.seconds_per_point() +
                                 static_cast<double>(truncations) * order_seconds,
            .start_seconds = start_seconds(sequence.compiled()),
            .held_bytes = cache_.held_bytes() + 32 * side * side,
            .working_bytes =
                std::max(cache_.working_bytes(), sequence.working_bytes()) + 16 * 16 * side * side};
  }

 private:
  SeriesCache cache_;
  State state_;
  Lazy<ComplexMatrix> start_;
};

}  // namespace

std::unique_ptr<const DynamicsSolver> DenseBackend::dynamics(CompiledPointer compiled,
                                                             std::uint64_t order,
                                                             const State& state) const {
  return std::make_unique<DenseDynamics>(compiled, order, state);
}

}  // namespace baht::dense
