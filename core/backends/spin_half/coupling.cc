// The coupling vector of a spin ½: the vector kernel for a vanishing signal, and the propagator for
// one of finite size.
#include <algorithm>
#include <cmath>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/backends/spin_half/kernels/coupling_kernel.h"
#include "baht/core/backends/spin_half/propagator.h"
#include "baht/core/base/error.h"
#include "baht/core/compile/epsilon.h"

namespace baht::spin_half {
namespace {

using enum Parameter;

class SpinHalfCoupling final : public CouplingSolver {
 public:
  explicit SpinHalfCoupling(CompiledPointer compiled)
      : compiled_(std::move(compiled)), kernel_program_(make_kernel_program(compiled_->program())) {
    require_signal(compiled_->program());
    check_epsilon(*compiled_, kernel_program_.most_signal);
    const Grid& grid = compiled_->grid();
    if (grid.bounds(kRepeats).first == 1) harmonics_ = find_harmonics(compiled_->program());
    const bool fixed = std::ranges::all_of(grid.axes(), [&](const Axis& axis) {
      if (axis.parameter == kDuration || axis.parameter == kTau)
        return compiled_->scales_with_duration();
      return axis.parameter == kDetuning || axis.parameter == kEpsilon;
    });
    if (!fixed) return;
    PointBatch batch;
    compiled_->load(0, 1, batch);
    double alpha = 0;
    at_resonance(batch, &alpha);
    fixed_first_order_ = alpha;
  }

  void exact(const PointBatch& batch, const CouplingColumns& out,
             const std::stop_token& stop) const override {
    CouplingBatch a;
    if (harmonics_) {
      couple(kernel_program_, *harmonics_, batch,
             out.x != nullptr || out.y != nullptr || out.z != nullptr, a);
    } else {
      couple(kernel_program_, batch, a);
    }
    if (compiled_->grid().given(kEpsilon)) take_finite_signals(batch, a, stop);
    const std::array columns = {out.alpha, out.x, out.y, out.z, out.gap};
    const std::array values = {&a.alpha, &a.x, &a.y, &a.z, &a.alpha};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i] != nullptr) std::copy_n(values[i]->data(), batch.count, columns[i]);
    }
  }

  void first_order(const PointBatch& batch, double* out, const std::stop_token&) const override {
    if (!fixed_first_order_) return at_resonance(batch, out);
    std::fill_n(out, batch.count, *fixed_first_order_);
  }

  Workload workload() const override {
    const Program& program = compiled_->program();
    const double most_cycles = compiled_->grid().bounds(kRepeats).second * program.most_passes;
    const auto operations = static_cast<double>(program.operations());
    const auto elements = static_cast<double>(program.elements.size());
    const double squarings = std::log2(most_cycles) * static_cast<double>(program.passages.size());
    if (compiled_->grid().given(kEpsilon))
      return {.seconds_per_point = 1e-7 + 2e-8 * (operations + 6 * elements + 3 * squarings)};
    const double steps = (most_cycles > 1 ? 3 : 1) * operations +
                         (compiled_->scales_with_duration() ? 3 : 25) * elements + 20 * squarings;
    return {.seconds_per_point = 1e-8 + 3e-10 * steps, .points_together = PointBatch::kPadding};
  }

 private:
  void take_finite_signals(const PointBatch& batch, CouplingBatch& a,
                           const std::stop_token& stop) const {
    for (std::size_t i = 0; i < batch.count; ++i) {
      if (stop.stop_requested()) throw Stopped();
      const Point point = batch.at(i);
      if (epsilon_vanishes(point, kernel_program_.most_signal)) continue;
      const Vector finite = finite_coupling(compiled_->program(), point);
      a.alpha[i] = finite.norm();
      a.x[i] = finite.x() + 0.0;
      a.y[i] = finite.y() + 0.0;
      a.z[i] = finite.z() + 0.0;
    }
  }

  void at_resonance(const PointBatch& points, double* alpha) const {
    PointBatch batch = points;
    std::fill_n(batch[kDetuning], batch.padded_count(), 0.0);
    CouplingBatch a;
    couple(kernel_program_, batch, a);
    std::copy_n(a.alpha.data(), batch.count, alpha);
  }

  CompiledPointer compiled_;
  KernelProgram kernel_program_;
  std::optional<CouplingHarmonics> harmonics_;
  // First-order theory does not see the detuning, nor a duration that only scales the sequence.
  std::optional<double> fixed_first_order_;
};

}  // namespace

void require_signal(const Program& program) {
  if (program.most_signal == 0)
    refuse("every frame's signal is 0, so there is nothing to couple to; give one");
}

std::unique_ptr<const CouplingSolver> SpinHalfBackend::coupling(CompiledPointer compiled) const {
  return std::make_unique<SpinHalfCoupling>(std::move(compiled));
}

}  // namespace baht::spin_half
