#include "baht/core/analysis/magnus.h"

#include <cmath>
#include <limits>

#include "baht/core/analysis/series.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

enum Output : std::size_t { kOrder, kNorm, kX, kY, kZ, kError, kMatrix };

void write_term(const su2::Term& term, std::size_t order, const Rows& row) {
  if (!(term.value.norm() + term.error < std::numeric_limits<double>::max())) {
    refuse(
        "order {} is too large for a double here, since the series diverges so fast; lower the "
        "order, the detuning or the duration",
        order);
  }
  const su2::Vector hz = term.value.cast<double>();
  row.set(kOrder, {static_cast<double>(order), static_cast<double>(term.value.norm() / 2), hz.x(),
                   hz.y(), hz.z(), static_cast<double>(term.error)});
}

void write_matrix(const su2::Vector& hz, double* out) {
  for (const double entry : {hz.z(), 0.0, hz.x(), -hz.y(), hz.x(), hz.y(), -hz.z(), 0.0}) {
    *out++ = entry / 2 + 0.0;
  }
}

}  // namespace

Job magnus(const Experiment& experiment, const MagnusOptions& options, const Limits& limits) {
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  const auto source = std::make_shared<const SeriesSource>(setup, experiment.signal, options.order,
                                                           options.method, limits);
  Analysis analysis{.columns = {{"order", "", ColumnKind::kInteger},
                                {"norm_hz", "Hz"},
                                {"x_hz", "Hz"},
                                {"y_hz", "Hz"},
                                {"z_hz", "Hz"},
                                {"error_hz", "Hz"}},
                    .inner = Dimension{"order", options.order}};
  if (options.matrices) analysis.columns.push_back({"matrix_hz", "Hz", ColumnKind::kMatrix, 2});
  analysis.seconds_per_point = source->seconds_per_point();
  analysis.working_bytes = radius_bytes(*setup);
  analysis.compute = each_point(options.order, [=](const Point& point, const Rows& rows) {
    const Series series = source->at(point, rows.stop());
    if (series.warning) rows.note(*series.warning);
    for (std::size_t m = 0; m < options.order; ++m) {
      write_term(series.terms_hz[m], m + 1, rows.from(m));
      if (options.matrices && rows.wanted(kMatrix)) {
        write_matrix(series.terms_hz[m].value.cast<double>(), rows.from(m).numbers(kMatrix));
      }
    }
  });
  return sweep(setup, std::move(analysis));
}

}  // namespace baht
