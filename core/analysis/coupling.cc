#include "baht/core/analysis/coupling.h"

#include "baht/core/backends/backend.h"
#include "baht/core/run/sweep.h"

namespace baht {

Job coupling(const Experiment& experiment, const Limits& limits) {
  enum Output : std::size_t { kAlpha, kX, kY, kZ, kAlphaGap, kAlphaAht };
  const auto compiled = std::make_shared<const CompiledExperiment>(experiment, limits);
  const std::shared_ptr solver = choose_backend(*compiled, Task::kCoupling).coupling(compiled);
  const auto compute = [solver](const PointBatch& batch, const Rows& rows) {
    if (rows.any_wanted(kAlpha, kAlphaAht - kAlpha)) {
      solver->exact(batch,
                    {rows.numbers(kAlpha), rows.numbers(kX), rows.numbers(kY), rows.numbers(kZ),
                     rows.numbers(kAlphaGap)},
                    rows.stop());
    }
    if (double* out = rows.numbers(kAlphaAht)) solver->first_order(batch, out, rows.stop());
  };
  return sweep(compiled,
               {.columns = {{"alpha"}, {"ax"}, {"ay"}, {"az"}, {"alpha_gap"}, {"alpha_aht"}},
                .workload = solver->workload(),
                .ranking = Ranking{kAlpha},
                .compute = compute});
}

}  // namespace baht
