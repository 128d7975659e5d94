#include "baht/core/analysis/dynamics_dense.h"

#include <algorithm>

#include "baht/core/analysis/series_rules.h"
#include "baht/core/dense/series_course.h"
#include "baht/core/dense/series_source.h"
#include "baht/core/dense/states.h"

namespace baht {
namespace {

using dense::ComplexMatrix;

// exp(−2πi t (H̄⁽¹⁾ + … + H̄⁽ᵐ⁾)).
ComplexMatrix average_propagator(const dense::StretchedSeries& series, std::uint64_t order,
                                 double duration_s, const Rows& rows) {
  long double error_hz = 0;
  for (std::size_t m = 1; m <= order; ++m) error_hz += series.error_hz(m);
  check_phase(error_hz * duration_s, order, duration_s, rows);
  ComplexMatrix turns = 0 * series.direction(1);
  for (std::size_t m = 1; m <= order; ++m)
    turns += static_cast<double>(series.size_hz(m) * duration_s) * series.direction(m);
  return dense::exponential(dense::eigensystem(turns, rows.stop()), 1, rows.stop());
}

class Dynamics {
 public:
  Dynamics(const std::shared_ptr<const Setup>& setup, const DynamicsOptions& options)
      : source_(setup, std::ranges::max(options.order), dense::SeriesSource::Purpose::kWarning),
        options_(options) {}

  const dense::SeriesSource& source() const { return source_; }

  void write(const Point& point, const Rows& rows) const {
    const std::stop_token& stop = rows.stop();
    const auto times = [&](const ComplexMatrix& a, const ComplexMatrix& b) {
      return dense::product(a, b, dense::Adjoint::kNeither, stop);
    };
    const dense::Evolver& evolver = source_.evolver();
    const dense::Operators& operators = evolver.operators();
    const ComplexMatrix& start = start_.get([&] {
      return dense::root_of(dense::density_of(evolver.setup().system(), options_.state), stop);
    });
    const ComplexMatrix exact = times(evolver.propagator(point, true, stop), start);
    const Components s = dense::polarisation(operators, exact, stop);
    rows.set(0, {s[0], s[1], s[2]});
    if (!rows.any_wanted(3, 4 * options_.order.size())) return;

    const ComplexMatrix control = evolver.propagator(point, false, stop);
    const dense::StretchedSeries series = source_.at(point, stop);
    if (point.duration_s() >= series.radius_s)
      rows.note(divergence_warning(evolver.setup(), series.series->radius.kind, series.radius_s));
    std::size_t column = 3;
    for (const std::uint64_t order : options_.order) {
      const ComplexMatrix end =
          times(control, times(average_propagator(series, order, point.duration_s(), rows), start));
      const Components e = dense::polarisation(operators, end, stop);
      rows.set(column,
               {e[0], e[1], e[2], rows.wanted(column + 3) ? dense::fidelity(exact, end, stop) : 0});
      column += 4;
    }
  }

 private:
  dense::SeriesSource source_;
  DynamicsOptions options_;
  Lazy<ComplexMatrix> start_;
};

}  // namespace

Analysis dense_dynamics(const std::shared_ptr<const Setup>& setup, const DynamicsOptions& options) {
  const auto dynamics = std::make_shared<const Dynamics>(setup, options);
  const dense::SeriesSource& source = dynamics->source();
  const auto side = static_cast<double>(dimension(setup->system()));
  // Two eigenproblems an order, one of them of up to twice the size.
  const double order_seconds = 60 * dense::product_seconds(side);
  return {
      .seconds_per_point = source.seconds_per_point() + 2 * source.evolver().seconds_per_point() +
                           static_cast<double>(options.order.size()) * order_seconds,
      .held_bytes = source.held_bytes() + 32 * side * side,
      .working_bytes = std::max(source.working_bytes(), source.evolver().working_bytes()) +
                       16 * 16 * side * side,
      .compute = each_point(
          1, [dynamics](const Point& point, const Rows& rows) { dynamics->write(point, rows); })};
}

double fastest_tone_hz(const Setup& setup, const Point& point, const std::stop_token& stop) {
  const dense::Operators operators(setup.system());
  dense::Course course(operators, setup.program(), point, stop);
  course.take_constant();
  const auto spread_hz = [&](int sign) {
    return dense::spread(dense::eigenvalues(course.field(sign)));
  };
  return std::max(spread_hz(-1), spread_hz(1));
}

}  // namespace baht
