#include "baht/core/analysis/dynamics.h"

#include <algorithm>

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/dynamics_dense.h"
#include "baht/core/analysis/series.h"
#include "baht/core/analysis/series_rules.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/model/error.h"
#include "baht/core/model/signs.h"
#include "baht/core/su2/propagator.h"

namespace baht {
namespace {

// t·(H̄⁽¹⁾ + … + H̄⁽ᵐ⁾).
su2::Vector turns_to_order(const Series& series, std::uint64_t order, double duration_s,
                           const Rows& rows) {
  su2::Term sum;
  for (std::size_t m = 0; m < order; ++m) {
    sum.value += series.terms_hz[m].value * duration_s;
    sum.error += series.terms_hz[m].error * duration_s;
  }
  check_phase(sum.error, order, duration_s, rows);
  return sum.value.cast<double>();
}

Analysis spin_half_dynamics(const std::shared_ptr<const Setup>& setup,
                            const DynamicsOptions& options) {
  const std::vector<std::uint64_t>& orders = options.order;
  const auto source =
      std::make_shared<const SeriesSource>(setup, std::ranges::max(orders), Method::kUnspecified);
  const su2::Vector start(bloch_vector(options.state).data());
  Analysis analysis;
  analysis.seconds_per_point = source->seconds_per_point() + 1e-6 +
                               2e-7 * static_cast<double>(setup->program().operations());
  analysis.working_bytes = radius_bytes(*setup);
  analysis.compute = each_point(1, [=](const Point& point, const Rows& rows) {
    const su2::Vector exact = su2::propagate(setup->program(), point).with_signal().turn(start);
    rows.set(0, {exact.x(), exact.y(), exact.z()});
    if (!rows.any_wanted(3, 4 * orders.size())) return;
    Point resonant = point;
    resonant[Parameter::kDetuning] = resonant[Parameter::kEpsilon] = 0;
    const su2::Quaternion<double> control = su2::propagate(setup->program(), resonant).bare;
    const Series series = source->at(point, rows.stop());
    if (series.warning) rows.note(*series.warning);
    for (std::size_t i = 0; i < orders.size(); ++i) {
      if (!rows.any_wanted(3 + 4 * i, 4)) continue;
      const su2::Vector turns = turns_to_order(series, orders[i], point.duration_s(), rows);
      const su2::Vector end = (control * su2::by_turns(turns)).turn(start);
      // Jozsa's fidelity, for two Bloch vectors of one length.
      rows.set(3 + 4 * i, {end.x(), end.y(), end.z(), 1 - (end - exact).squaredNorm() / 4});
    }
  });
  return analysis;
}

}  // namespace

Job dynamics(const Experiment& experiment, const DynamicsOptions& options, const Limits& limits) {
  if (has_unasked_signs(experiment) && !gives(experiment, Parameter::kEpsilon))
    return dynamics(without_signs(experiment), options, limits);
  return dynamics(std::make_shared<const Setup>(experiment, limits), experiment.signal, options,
                  limits);
}

Job dynamics(const std::shared_ptr<const Setup>& setup, const Signal& signal,
             const DynamicsOptions& options, const Limits& limits) {
  const std::vector<std::uint64_t>& orders = options.order;
  if (orders.empty()) refuse("order is empty, but it needs at least one order");
  const auto [least, most] = std::ranges::minmax(orders);
  check_series(*setup, signal, least == 0 ? 0 : most, limits);
  Analysis analysis = is_bare_spin_half(setup->system()) ? spin_half_dynamics(setup, options)
                                                         : dense_dynamics(setup, options);
  analysis.columns = {{"sx"}, {"sy"}, {"sz"}};
  for (const std::uint64_t order : orders) {
    if (std::ranges::count(orders, order) > 1)
      refuse("order {} is given twice; give each once", order);
    for (const char* name : {"sx", "sy", "sz", "fidelity"})
      analysis.columns.push_back({fmt::format("{}_aht{}", name, order)});
  }
  return sweep(setup, with_closure_note(setup, std::move(analysis)));
}

}  // namespace baht
