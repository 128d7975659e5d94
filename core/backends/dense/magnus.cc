// The Magnus terms of any spin system, with their parts along Sx, Sy and Sz.
#include <cmath>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/magnus/series_cache.h"
#include "baht/core/base/error.h"

namespace baht::dense {
namespace {

class DenseMagnus final : public MagnusSolver {
 public:
  DenseMagnus(const CompiledPointer& compiled, std::size_t order)
      : cache_(compiled, order, SeriesCache::Purpose::kWarning), order_(order) {}

  std::optional<Divergence> expand(const Point& point, Wanted wanted, const Visit& visit,
                                   const std::stop_token& stop) const override {
    const StretchedSeries series = cache_.at(point, stop);
    for (std::size_t order = 1; order <= order_; ++order) {
      if (stop.stop_requested()) throw Stopped();
      visit(order, term_of(series, order, wanted));
    }
    return series.divergence(point);
  }

  Workload workload() const override {
    const CompiledExperiment& compiled = cache_.sequence_propagator().compiled();
    const double norm_seconds =
        10 * product_seconds(static_cast<double>(dimension(compiled.system())));
    return {.seconds_per_point =
                cache_.seconds_per_point() + static_cast<double>(order_) * norm_seconds,
            .start_seconds = start_seconds(compiled),
            .held_bytes = cache_.held_bytes(),
            .working_bytes = cache_.working_bytes()};
  }

 private:
  MagnusTerm term_of(const StretchedSeries& series, std::size_t order, Wanted wanted) const {
    // A component is at most √2 times the Frobenius norm.
    check_term(2 * (series.size_hz(order) + series.error_hz(order)), order);
    const ComplexMatrix& direction = series.direction(order);
    const auto size_hz = static_cast<double>(series.size_hz(order));
    const auto error_hz = static_cast<double>(series.error_hz(order));
    const auto component = [&](int axis) {
      const ComplexMatrix& spin = cache_.sequence_propagator().operators().spin(axis);
      const double hz = size_hz * trace_of_product(direction, spin).real() / spin.squaredNorm();
      return std::abs(hz) * spin.norm() < error_hz / 4 ? 0 : hz;
    };
    return {.norm_hz = wanted.norm ? size_hz * spectral_norm(direction) : 0,
            .components_hz = {component(0), component(1), component(2)},
            .error_hz = error_hz,
            .direction = &direction,
            .size_hz = size_hz,
            .matrix_error_hz = error_hz};
  }

  SeriesCache cache_;
  std::size_t order_;
};

}  // namespace

std::unique_ptr<const MagnusSolver> DenseBackend::magnus(CompiledPointer compiled,
                                                         std::uint64_t order, Method) const {
  return std::make_unique<DenseMagnus>(compiled, order);
}

}  // namespace baht::dense
