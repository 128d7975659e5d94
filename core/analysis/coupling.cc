#include "baht/core/analysis/coupling.h"

#include <algorithm>

#include "baht/core/analysis/coupler.h"
#include "baht/core/analysis/sweep.h"

namespace baht {

Job coupling(const Experiment& experiment, const Limits& limits) {
  enum Output : std::size_t { kAlpha, kX, kY, kZ, kAlphaGap, kAlphaAht };
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  const auto coupler = std::make_shared<const Coupler>(setup);
  const auto compute = [coupler](const PointBatch& batch, const Rows& rows) {
    su2::CouplingBatch a;
    coupler->exact(batch, a, rows.stop());
    const std::array values = {&a.alpha, &a.x, &a.y, &a.z, &a.alpha};
    for (std::size_t column = kAlpha; column <= kAlphaGap; ++column) {
      if (double* out = rows.numbers(column)) std::copy_n(values[column]->data(), batch.count, out);
    }
    if (double* out = rows.numbers(kAlphaAht)) coupler->first_order(batch, out);
  };
  return sweep(setup, {.columns = {{"alpha"}, {"ax"}, {"ay"}, {"az"}, {"alpha_gap"}, {"alpha_aht"}},
                       .seconds_per_point = coupler->seconds_per_point(),
                       .ranking = Ranking{kAlpha},
                       .compute = compute});
}

}  // namespace baht
