#include "baht/core/analysis/magnus.h"

#include <cmath>
#include <numbers>

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/magnus_dense.h"
#include "baht/core/analysis/series.h"
#include "baht/core/analysis/series_rules.h"
#include "baht/core/model/signs.h"

namespace baht {
namespace {

void write_term(const su2::Term& term, std::size_t order, const TermColumns& columns,
                const Rows& row) {
  check_term(term.value.norm() + term.error, order);
  const su2::Vector hz = term.value.cast<double>();
  const auto error_hz = static_cast<double>(term.error);
  row.set(0, {static_cast<double>(order), static_cast<double>(term.value.norm() / 2), hz.x(),
              hz.y(), hz.z(), error_hz});
  if (!columns.need_matrix()) return;
  // A power of two divides exactly, so the matrix keeps the components' digits.
  const double largest = hz.cwiseAbs().maxCoeff();
  const double size_hz = largest == 0 ? 0 : std::ldexp(1.0, std::ilogb(largest));
  const su2::Vector half = largest == 0 ? hz : su2::Vector(hz / size_hz / 2);
  dense::ComplexMatrix direction(2, 2);
  direction << half.z(), dense::Complex(half.x(), -half.y()), dense::Complex(half.x(), half.y()),
      -half.z();
  columns.write_matrix(direction, size_hz, error_hz / std::numbers::sqrt2, row);
}

Analysis spin_half_magnus(const std::shared_ptr<const Setup>& setup, const MagnusOptions& options,
                          const std::shared_ptr<const TermColumns>& columns) {
  const std::size_t order = options.order;
  const auto source = std::make_shared<const SeriesSource>(setup, order, options.method);
  return {.seconds_per_point = source->seconds_per_point(),
          .working_bytes = radius_bytes(*setup),
          .compute = each_point(order, [=](const Point& point, const Rows& rows) {
            const Series series = source->at(point, rows.stop());
            if (series.warning) rows.note(*series.warning);
            for (std::size_t m = 0; m < order; ++m)
              write_term(series.terms_hz[m], m + 1, *columns, rows.from(m));
          })};
}

}  // namespace

Job magnus(const Experiment& experiment, const MagnusOptions& options, const Limits& limits) {
  if (has_unasked_signs(experiment) && !gives(experiment, Parameter::kEpsilon))
    return magnus(without_signs(experiment), options, limits);
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  check_series(*setup, experiment.signal, options.order, limits);
  const auto columns = std::make_shared<const TermColumns>(setup, options);
  Analysis analysis = is_bare_spin_half(setup->system()) ? spin_half_magnus(setup, options, columns)
                                                         : dense_magnus(setup, options, columns);
  analysis.columns = columns->columns();
  analysis.inner = Dimension{"order", options.order};
  analysis.seconds_per_point += static_cast<double>(options.order) * columns->seconds_per_term();
  analysis.working_bytes += columns->working_bytes();
  return sweep(setup, with_closure_note(setup, std::move(analysis)));
}

}  // namespace baht
