#include "baht/core/analysis/coupling.h"

#include "baht/core/analysis/coupler.h"
#include "baht/core/analysis/sweep.h"

namespace baht {

Job coupling(const Experiment& experiment, const Limits& limits) {
  enum Output : std::size_t { kAlpha, kX, kY, kZ, kAlphaGap, kAlphaAht };
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  const auto coupler = std::make_shared<const Coupler>(setup);
  const auto compute = [coupler](const PointBatch& batch, const Rows& rows) {
    coupler->exact(batch,
                   {rows.numbers(kAlpha), rows.numbers(kX), rows.numbers(kY), rows.numbers(kZ),
                    rows.numbers(kAlphaGap)},
                   rows.stop());
    if (double* out = rows.numbers(kAlphaAht)) coupler->first_order(batch, out, rows.stop());
  };
  Job job =
      sweep(setup, {.columns = {{"alpha"}, {"ax"}, {"ay"}, {"az"}, {"alpha_gap"}, {"alpha_aht"}},
                    .seconds_per_point = coupler->seconds_per_point(),
                    .held_bytes = coupler->held_bytes(),
                    .working_bytes = coupler->working_bytes(),
                    .ranking = Ranking{kAlpha},
                    .compute = compute});
  job.points_together = coupler->points_together();
  return job;
}

}  // namespace baht
