#include "baht/core/analysis/magnus_dense.h"

#include "baht/core/analysis/series_rules.h"
#include "baht/core/dense/series_source.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

void write_dense_term(const dense::Operators& operators, const dense::StretchedSeries& series,
                      std::size_t order, const TermColumns& columns, const Rows& row) {
  // A component is at most √2 times the Frobenius norm.
  check_term(2 * (series.size_hz(order) + series.error_hz(order)), order);
  const dense::ComplexMatrix& direction = series.direction(order);
  const auto size_hz = static_cast<double>(series.size_hz(order));
  const auto error_hz = static_cast<double>(series.error_hz(order));
  const auto component = [&](int axis) {
    const dense::ComplexMatrix& spin = operators.spin(axis);
    const double hz =
        size_hz * dense::trace_of_product(direction, spin).real() / spin.squaredNorm();
    return std::abs(hz) * spin.norm() < error_hz / 4 ? 0 : hz;
  };
  row.set(
      0, {static_cast<double>(order), row.wanted(1) ? size_hz * dense::spectral_norm(direction) : 0,
          component(0), component(1), component(2), error_hz});
  columns.write_matrix(direction, size_hz, error_hz, row);
}

}  // namespace

Analysis dense_magnus(const std::shared_ptr<const Setup>& setup, const MagnusOptions& options,
                      const std::shared_ptr<const TermColumns>& columns) {
  if (options.method != Method::kUnspecified) {
    refuse("method is {}, which is for one spin 1/2 with no system; leave it out",
           options.method == Method::kContour ? "contour" : "permutation");
  }
  const std::size_t order = options.order;
  const auto source = std::make_shared<const dense::SeriesSource>(
      setup, order, dense::SeriesSource::Purpose::kWarning);
  const double norm_seconds =
      10 * dense::product_seconds(static_cast<double>(dimension(setup->system())));
  return {
      .seconds_per_point = source->seconds_per_point() + static_cast<double>(order) * norm_seconds,
      .held_bytes = source->held_bytes(),
      .working_bytes = source->working_bytes(),
      .compute = each_point(order, [=](const Point& point, const Rows& rows) {
        const dense::StretchedSeries series = source->at(point, rows.stop());
        if (point.duration_s() >= series.radius_s)
          rows.note(divergence_warning(*setup, series.series->radius.kind, series.radius_s));
        for (std::size_t m = 1; m <= order; ++m) {
          if (rows.stop().stop_requested()) throw Stopped();
          write_dense_term(source->evolver().operators(), series, m, *columns, rows.from(m - 1));
        }
      })};
}

}  // namespace baht
