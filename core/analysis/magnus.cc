#include "baht/core/analysis/magnus.h"

#include <cmath>
#include <limits>

#include "baht/core/analysis/shape.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/model/error.h"
#include "baht/core/su2/contour.h"
#include "baht/core/su2/radius.h"

namespace baht {
namespace {

enum Output : std::size_t { kOrder, kNorm, kX, kY, kZ, kError, kMatrix };

std::vector<su2::Term> terms_of(const Program& program, const Point& shape, std::size_t order,
                                const std::stop_token& stop) {
  const su2::Reduction reduction = su2::reduce(su2::toggle(program, shape));
  return su2::contour_terms(reduction, su2::find_radius(reduction, stop).value, order, stop);
}

void write_term(const su2::Term& term, long double scale_hz, std::size_t order, const Rows& row) {
  const long double size = std::abs(scale_hz) * (term.value.norm() + term.error);
  if (!(size < std::numeric_limits<double>::max())) {
    refuse(
        "order {} is too large for a double here, since the series diverges so fast; lower the "
        "order, the detuning or the duration",
        order);
  }
  const su2::Vector hz = (scale_hz * term.value).cast<double>();
  row.set(kOrder, {static_cast<double>(order),
                   static_cast<double>(std::abs(scale_hz) * term.value.norm() / 2), hz.x(), hz.y(),
                   hz.z(), static_cast<double>(std::abs(scale_hz) * term.error)});
}

void write_matrix(const su2::Vector& hz, double* out) {
  for (const double entry : {hz.z(), 0.0, hz.x(), -hz.y(), hz.x(), hz.y(), -hz.z(), 0.0}) {
    *out++ = entry / 2 + 0.0;
  }
}

}  // namespace

Job magnus(const Experiment& experiment, const MagnusOptions& options, const Limits& limits) {
  if (options.order < 1 || options.order > limits.order) {
    refuse("order is {}, but it must be from 1 to the limit of {}", options.order, limits.order);
  }
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  setup->require_unfoldable(limits);
  if (experiment.signal.specified() && !setup->grid().given(Parameter::kEpsilon)) {
    refuse("signal is given without epsilon_hz, so it has no size; give both, or neither");
  }
  Analysis analysis{.columns = {{"order", "", ColumnKind::kInteger},
                                {"norm_hz", "Hz"},
                                {"x_hz", "Hz"},
                                {"y_hz", "Hz"},
                                {"z_hz", "Hz"},
                                {"error_hz", "Hz"}},
                    .inner = Dimension{"order", options.order}};
  if (options.matrices) analysis.columns.push_back({"matrix_hz", "Hz", ColumnKind::kMatrix, 2});
  const double per_shape = 5e-5 + 2e-6 * setup->program().cycle().unfolded;
  analysis.seconds_per_point =
      5e-8 * static_cast<double>(options.order) +
      per_shape / static_cast<double>(one_shape(*setup) ? setup->grid().points() : 1);
  const auto known = std::make_shared<ByShape<std::vector<su2::Term>>>();
  analysis.compute = each_point(options.order, [=](const Point& point, const Rows& rows) {
    const Scaled scaled = take_scale(*setup, point);
    const auto terms = known->get(scaled.shape, [&] {
      return terms_of(setup->program(), scaled.shape, options.order, rows.stop());
    });
    long double scale_hz = scaled.field_hz;
    for (std::size_t m = 0; m < options.order; ++m, scale_hz *= scaled.lambda) {
      const su2::Term& term = (*terms)[m];
      write_term(term, scale_hz, m + 1, rows.from(m));
      if (options.matrices && rows.wanted(kMatrix)) {
        write_matrix((scale_hz * term.value).cast<double>(), rows.from(m).numbers(kMatrix));
      }
    }
  });
  return sweep(setup, std::move(analysis));
}

}  // namespace baht
