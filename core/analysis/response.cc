#include "baht/core/analysis/response.h"

#include <cmath>

#include "baht/core/analysis/sampler.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/model/signs.h"
#include "baht/core/su2/response_kernel.h"

namespace baht {
namespace {

/// Fills the column of alpha at `column`, and the filter function's after it.
void respond(const Probe& probe, const PointBatch& batch, bool first_order, const Rows& rows,
             std::size_t column, std::span<Reading> readings) {
  double* alpha = rows.numbers(column);
  double* filter = rows.numbers(column + 1);
  if (alpha == nullptr && filter == nullptr) return;
  probe.read(batch, Probe::Need::kCoupling, first_order, readings.first(batch.count), rows.stop());
  for (std::size_t i = 0; i < batch.count; ++i) {
    const auto& [x, y, z] = readings[i].coupling;
    const double power = std::norm(x) + std::norm(y) + std::norm(z);
    const double duration = batch[Parameter::kDuration][i];
    if (filter != nullptr) filter[i] = duration * duration * power;
    if (alpha != nullptr) {
      alpha[i] = std::sqrt((power + std::sqrt(std::norm(x * x + y * y + z * z))) / 2);
    }
  }
}

}  // namespace

Job response(const Experiment& experiment, const Limits& limits) {
  if (has_unasked_signs(experiment)) return response(without_signs(experiment), limits);
  enum Output : std::size_t { kAlpha, kFilter, kAlphaAht, kFilterAht };
  const Signal& signal = experiment.signal;
  if (signal.specified() && (signal.waveform != Waveform::kSine || !signal.signs.empty())) {
    refuse("signal is not a sine, but response is to a sine wave; leave it out, or use coupling");
  }
  const auto setup = std::make_shared<const Setup>(experiment, limits, Setup::Takes{.sine = true});
  refuse_if_given(setup->grid(), Parameter::kEpsilon, "response");
  if (!setup->grid().given(Parameter::kFrequency)) {
    refuse("frequency_hz is missing; response needs a frequency, a range of them, or noise");
  }
  const std::shared_ptr<const Probe> probe = make_probe(setup);
  const auto compute = [probe](const PointBatch& batch, const Rows& rows) {
    // Clearing new ones would take a tenth of the time.
    thread_local std::vector<Reading> readings(PointBatch::kCapacity);
    respond(*probe, batch, false, rows, kAlpha, readings);
    respond(*probe, batch, true, rows, kAlphaAht, readings);
  };
  Job job = sweep(
      setup, {.columns = {{"alpha"}, {"filter_s2", "s^2"}, {"alpha_aht"}, {"filter_aht_s2", "s^2"}},
              .seconds_per_point = 2 * probe->seconds_per_point(Probe::Need::kCoupling) + 20e-9,
              .working_bytes = probe->working_bytes() + kSamplerBytes,
              .ranking = Ranking{kAlpha},
              .compute = compute});
  if (is_bare_spin_half(setup->system())) job.points_together = su2::response_lanes();
  return job;
}

}  // namespace baht
