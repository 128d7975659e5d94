#include "baht/core/analysis/response.h"

#include <cmath>

#include "baht/core/averaging/weighted_sums.h"
#include "baht/core/backends/backend.h"
#include "baht/core/compile/signs.h"
#include "baht/core/run/sweep.h"

namespace baht {
namespace {

/// Fills the column of alpha at `column`, and the filter function's after it.
void respond(const LinearResponseSolver& solver, const PointBatch& batch, bool first_order,
             const Rows& rows, std::size_t column, std::span<LinearResponse> responses) {
  double* alpha = rows.numbers(column);
  double* filter = rows.numbers(column + 1);
  if (alpha == nullptr && filter == nullptr) return;
  solver.read(batch, LinearResponseSolver::Need::kCoupling, first_order,
              responses.first(batch.count), rows.stop());
  for (std::size_t i = 0; i < batch.count; ++i) {
    const auto& [x, y, z] = responses[i].coupling;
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
  const auto compiled = std::make_shared<const CompiledExperiment>(
      experiment, limits, CompiledExperiment::Takes{.sine = true});
  refuse_if_given(compiled->grid(), Parameter::kEpsilon, "response");
  if (!compiled->grid().given(Parameter::kFrequency)) {
    refuse("frequency_hz is missing; response needs a frequency, a range of them, or noise");
  }
  const std::shared_ptr solver =
      choose_backend(*compiled, Task::kLinearResponse).linear_response(compiled, {});
  const auto compute = [solver](const PointBatch& batch, const Rows& rows) {
    // Clearing new ones would take a tenth of the time.
    thread_local std::vector<LinearResponse> responses(PointBatch::kCapacity);
    respond(*solver, batch, false, rows, kAlpha, responses);
    respond(*solver, batch, true, rows, kAlphaAht, responses);
  };
  Workload workload = solver->workload(LinearResponseSolver::Need::kCoupling);
  workload.seconds_per_point = 2 * workload.seconds_per_point + 20e-9;
  workload.working_bytes += kWeightedSumsBytes;
  return sweep(
      compiled,
      {.columns = {{"alpha"}, {"filter_s2", "s^2"}, {"alpha_aht"}, {"filter_aht_s2", "s^2"}},
       .workload = workload,
       .ranking = Ranking{kAlpha},
       .compute = compute});
}

}  // namespace baht
