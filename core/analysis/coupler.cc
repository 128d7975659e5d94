#include "baht/core/analysis/coupler.h"

#include <algorithm>
#include <cmath>

#include "baht/core/model/epsilon.h"
#include "baht/core/model/error.h"
#include "baht/core/su2/propagator.h"

namespace baht {

using enum Parameter;

void require_signal(const Program& program) {
  if (program.most_signal == 0)
    refuse("every frame's signal is 0, so there is nothing to couple to; give one");
}

Coupler::Coupler(std::shared_ptr<const Setup> setup) : setup_(std::move(setup)) {
  if (!is_bare_spin_half(setup_->system())) {
    dense_ = std::make_shared<const dense::CouplingKernel>(setup_);
    return;
  }
  tape_ = su2::make_tape(setup_->program());
  require_signal(setup_->program());
  check_epsilon(*setup_, tape_.most_signal);
  const Grid& grid = setup_->grid();
  if (grid.bounds(kRepeats).first == 1) harmonics_ = su2::find_harmonics(setup_->program());
  const bool fixed = std::ranges::all_of(grid.axes(), [&](const Axis& axis) {
    if (axis.parameter == kDuration || axis.parameter == kTau)
      return setup_->scales_with_duration();
    return axis.parameter == kDetuning || axis.parameter == kEpsilon;
  });
  if (fixed) {
    PointBatch batch;
    setup_->load(0, 1, batch);
    double alpha = 0;
    first_order(batch, &alpha);
    fixed_first_order_ = alpha;
  }
}

void Coupler::exact(const PointBatch& batch, su2::CouplingBatch& a,
                    const std::stop_token& stop) const {
  if (dense_) {
    dense_->exact(batch, {a.alpha.data(), a.x.data(), a.y.data(), a.z.data()}, stop);
    return;
  }
  spin_half(batch, true, a, stop);
}

void Coupler::spin_half(const PointBatch& batch, bool with_vector, su2::CouplingBatch& a,
                        const std::stop_token& stop) const {
  if (harmonics_) {
    su2::couple(tape_, *harmonics_, batch, with_vector, a);
  } else {
    su2::couple(tape_, batch, a);
  }
  if (!setup_->grid().given(kEpsilon)) return;
  for (std::size_t i = 0; i < batch.count; ++i) {
    if (stop.stop_requested()) throw Stopped();
    const Point point = batch.at(i);
    if (epsilon_vanishes(point, tape_.most_signal)) continue;
    const su2::Triple<double> finite = su2::finite_coupling(setup_->program(), point);
    a.alpha[i] = finite.norm();
    a.x[i] = finite.x() + 0.0;
    a.y[i] = finite.y() + 0.0;
    a.z[i] = finite.z() + 0.0;
  }
}

void Coupler::exact(const PointBatch& batch, const dense::CouplingColumns& out,
                    const std::stop_token& stop) const {
  const std::array columns = {out.alpha, out.x, out.y, out.z, out.gap};
  if (std::ranges::count(columns, nullptr) == std::ssize(columns)) return;
  if (dense_) {
    dense_->exact(batch, out, stop);
    return;
  }
  su2::CouplingBatch a;
  spin_half(batch, out.x != nullptr || out.y != nullptr || out.z != nullptr, a, stop);
  const std::array values = {&a.alpha, &a.x, &a.y, &a.z, &a.alpha};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i] != nullptr) std::copy_n(values[i]->data(), batch.count, columns[i]);
  }
}

void Coupler::first_order(const PointBatch& batch, double* out, const std::stop_token& stop) const {
  if (dense_) {
    dense_->first_order(batch, out, stop);
    return;
  }
  if (fixed_first_order_) {
    std::fill_n(out, batch.count, *fixed_first_order_);
    return;
  }
  PointBatch resonant = batch;
  std::fill_n(resonant[kDetuning], batch.padded_count(), 0.0);
  su2::CouplingBatch a;
  su2::couple(tape_, resonant, a);
  std::copy_n(a.alpha.data(), batch.count, out);
}

std::size_t Coupler::points_together() const {
  return dense_ || setup_->grid().given(kEpsilon) ? 1 : PointBatch::kPadding;
}

double Coupler::seconds_per_point() const {
  if (dense_) return dense_->seconds_per_point();
  const Program& program = setup_->program();
  const double most_cycles = setup_->grid().bounds(kRepeats).second * program.most_passes;
  const auto operations = static_cast<double>(program.operations());
  const auto elements = static_cast<double>(program.elements.size());
  const double squarings = std::log2(most_cycles) * static_cast<double>(program.passages.size());
  if (setup_->grid().given(kEpsilon))
    return 1e-7 + 2e-8 * (operations + 6 * elements + 3 * squarings);
  return 1e-8 + 3e-10 * ((most_cycles > 1 ? 3 : 1) * operations +
                         (setup_->scales_with_duration() ? 3 : 25) * elements + 20 * squarings);
}

}  // namespace baht
