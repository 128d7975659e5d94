// The Bloch vector of a spin ½, turned by the exact propagator and by those of each order.
#include <span>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/backends/spin_half/magnus/series.h"
#include "baht/core/backends/spin_half/propagator.h"

namespace baht::spin_half {
namespace {

class SpinHalfDynamics final : public DynamicsSolver {
 public:
  SpinHalfDynamics(CompiledPointer compiled, std::uint64_t order, const State& state)
      : compiled_(std::move(compiled)),
        expander_(compiled_, order, Method::kUnspecified),
        start_(bloch_vector(state).data()) {}

  ExactEvolution evolve(const Point& point, std::span<TruncatedEvolution> truncations,
                        const std::stop_token& stop) const override {
    const Vector exact = propagate(compiled_->program(), point).with_signal().turn(start_);
    if (truncations.empty()) return {{exact.x(), exact.y(), exact.z()}};
    Point resonant = point;
    resonant[Parameter::kDetuning] = resonant[Parameter::kEpsilon] = 0;
    const Quaternion<double> control = propagate(compiled_->program(), resonant).bare;
    const Series series = expander_.at(point, stop);
    for (TruncatedEvolution& truncated : truncations) {
      // t·(H̄⁽¹⁾ + … + H̄⁽ᵐ⁾).
      SeriesCoefficient turns;
      for (std::size_t m = 0; m < truncated.order; ++m) {
        turns.value += series.terms_hz[m].value * point.duration_s();
        turns.error += series.terms_hz[m].error * point.duration_s();
      }
      truncated.imprecise = check_phase(turns.error, truncated.order, point.duration_s());
      const Vector end = (control * by_turns(turns.value.cast<double>())).turn(start_);
      truncated.spin = {end.x(), end.y(), end.z()};
      // Jozsa's fidelity, for two Bloch vectors of one length.
      truncated.fidelity = 1 - (end - exact).squaredNorm() / 4;
    }
    return {{exact.x(), exact.y(), exact.z()}, series.divergence};
  }

  Workload workload(std::size_t) const override {
    const auto operations = static_cast<double>(compiled_->program().operations());
    return {.seconds_per_point = expander_.seconds_per_point() + 1e-6 + 2e-7 * operations,
            .working_bytes = radius_bytes(*compiled_)};
  }

 private:
  CompiledPointer compiled_;
  SeriesExpander expander_;
  Vector start_;
};

}  // namespace

std::unique_ptr<const DynamicsSolver> SpinHalfBackend::dynamics(CompiledPointer compiled,
                                                                std::uint64_t order,
                                                                const State& state) const {
  return std::make_unique<SpinHalfDynamics>(std::move(compiled), order, state);
}

}  // namespace baht::spin_half
