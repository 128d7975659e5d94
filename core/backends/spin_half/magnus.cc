// The Magnus terms of a spin ½, each a vector of Hz times S.
#include <cmath>
#include <numbers>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/backends/spin_half/magnus/series.h"

namespace baht::spin_half {
namespace {

// The term as a matrix. A power of two divides exactly, so it keeps the components' digits.
void add_matrix(MagnusTerm& term, ComplexMatrix& direction) {
  const Vector hz(term.components_hz.data());
  const double largest = hz.cwiseAbs().maxCoeff();
  term.size_hz = largest == 0 ? 0 : std::ldexp(1.0, std::ilogb(largest));
  const Vector half = largest == 0 ? hz : Vector(hz / term.size_hz / 2);
  direction.resize(2, 2);
  direction << half.z(), std::complex(half.x(), -half.y()), std::complex(half.x(), half.y()),
      -half.z();
  term.direction = &direction;
  term.matrix_error_hz = term.error_hz / std::numbers::sqrt2;
}

class SpinHalfMagnus final : public MagnusSolver {
 public:
  SpinHalfMagnus(const CompiledPointer& compiled, std::uint64_t order, Method method)
      : expander_(compiled, order, method), working_bytes_(radius_bytes(*compiled)) {}

  std::optional<Divergence> expand(const Point& point, Wanted wanted, const Visit& visit,
                                   const std::stop_token& stop) const override {
    const Series series = expander_.at(point, stop);
    ComplexMatrix direction;
    for (std::size_t order = 1; order <= series.terms_hz.size(); ++order) {
      const auto& [value, error] = series.terms_hz[order - 1];
      check_term(value.norm() + error, order);
      const Vector hz = value.cast<double>();
      MagnusTerm term{static_cast<double>(value.norm() / 2),
                      {hz.x(), hz.y(), hz.z()},
                      static_cast<double>(error)};
      if (wanted.matrix) add_matrix(term, direction);
      visit(order, term);
    }
    return series.divergence;
  }

  Workload workload() const override {
    return {.seconds_per_point = expander_.seconds_per_point(), .working_bytes = working_bytes_};
  }

 private:
  SeriesExpander expander_;
  double working_bytes_;
};

}  // namespace

std::unique_ptr<const MagnusSolver> SpinHalfBackend::magnus(CompiledPointer compiled,
                                                            std::uint64_t order,
                                                            Method method) const {
  return std::make_unique<SpinHalfMagnus>(compiled, order, method);
}

}  // namespace baht::spin_half
