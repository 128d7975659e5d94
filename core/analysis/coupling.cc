#include "baht/core/analysis/coupling.h"

#include <algorithm>
#include <cmath>

#include "baht/core/analysis/sweep.h"
#include "baht/core/model/error.h"
#include "baht/core/su2/coupling_kernel.h"
#include "baht/core/su2/propagator.h"

namespace baht {
namespace {

using enum Parameter;

enum Output : std::size_t { kAlpha, kX, kY, kZ, kAlphaGap, kAlphaAht };

// Below this |ε|·t, a finite signal differs from the limit by less than the last digit.
constexpr double kVanishing = 1e-17;

void check_epsilon(const Setup& setup) {
  for (const Point& corner : setup.corners()) {
    if (std::abs(corner.epsilon_hz()) * corner.duration_s() >= 1) {
      refuse(
          "epsilon_hz is {:g}, but over {:g} s it must be below {:g} in size, or the logarithm may "
          "wrap; leave it out for the exact limit",
          corner.epsilon_hz(), corner.duration_s(), 1 / corner.duration_s());
    }
  }
}

class SpinHalfCoupling {
 public:
  explicit SpinHalfCoupling(std::shared_ptr<const Setup> setup)
      : setup_(std::move(setup)),
        tape_(su2::make_tape(setup_->program())),
        finite_(setup_->grid().given(kEpsilon)) {
    const Grid& grid = setup_->grid();
    const bool times_vary = grid.swept(kDuration) || grid.swept(kTau);
    if (!grid.swept(kRepeats) && (setup_->scales_with_duration() || !times_vary)) {
      PointBatch batch;
      setup_->load(0, 1, batch);
      first_order(batch, &fixed_first_order_.emplace());
    }
  }

  void operator()(const PointBatch& batch, const Rows& rows) const {
    su2::CouplingBatch a;
    su2::couple(tape_, batch, a);
    if (finite_) replace_limits(batch, a);
    const std::array values = {&a.alpha, &a.x, &a.y, &a.z, &a.alpha};
    for (std::size_t column = kAlpha; column <= kAlphaGap; ++column) {
      if (double* out = rows.numbers(column)) std::copy_n(values[column]->data(), batch.count, out);
    }
    if (double* out = rows.numbers(kAlphaAht)) {
      if (fixed_first_order_) {
        std::fill_n(out, batch.count, *fixed_first_order_);
      } else {
        first_order(batch, out);
      }
    }
  }

  double seconds_per_point() const {
    const Program& program = setup_->program();
    const double most_cycles = setup_->grid().bounds(kRepeats).second * program.most_passes;
    const auto operations = static_cast<double>(program.operations());
    const auto elements = static_cast<double>(program.elements.size());
    const double squarings = std::log2(most_cycles) * static_cast<double>(program.passages.size());
    if (finite_) return 1e-7 + 2e-8 * (operations + 4 * elements + 3 * squarings);
    return 1e-8 + 3e-10 * ((most_cycles > 1 ? 3 : 1) * operations + 3 * elements + 20 * squarings);
  }

 private:
  void first_order(PointBatch batch, double* out) const {
    std::fill_n(batch[kDetuning], batch.padded_count(), 0.0);
    su2::CouplingBatch a;
    su2::couple(tape_, batch, a);
    std::copy_n(a.alpha.data(), batch.count, out);
  }

  void replace_limits(const PointBatch& batch, su2::CouplingBatch& a) const {
    for (std::size_t i = 0; i < batch.count; ++i) {
      const Point point = batch.at(i);
      if (std::abs(point.epsilon_hz()) * point.duration_s() < kVanishing) continue;
      const su2::Triple<double> finite = su2::finite_coupling(setup_->program(), point);
      a.alpha[i] = finite.norm();
      a.x[i] = finite.x() + 0.0;
      a.y[i] = finite.y() + 0.0;
      a.z[i] = finite.z() + 0.0;
    }
  }

  std::shared_ptr<const Setup> setup_;
  su2::Tape tape_;
  bool finite_;
  // First-order theory does not see the detuning, nor a duration that only scales the sequence.
  std::optional<double> fixed_first_order_;
};

}  // namespace

Job coupling(const Experiment& experiment, const Limits& limits) {
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  check_epsilon(*setup);
  SpinHalfCoupling kernel(setup);
  return sweep(setup, {.columns = {{"alpha"}, {"ax"}, {"ay"}, {"az"}, {"alpha_gap"}, {"alpha_aht"}},
                       .seconds_per_point = kernel.seconds_per_point(),
                       .ranking = Ranking{kAlpha},
                       .compute = std::move(kernel)});
}

}  // namespace baht
