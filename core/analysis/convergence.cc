#include "baht/core/analysis/convergence.h"

#include <cmath>
#include <numbers>

#include "baht/core/analysis/sweep.h"

namespace baht {
namespace {

constexpr double kPaperBound = 1.087;

}  // namespace

Job convergence(const Experiment& experiment, const Limits& limits) {
  const auto setup = std::make_shared<const Setup>(experiment, limits);
  refuse_if_given(setup->grid(), Parameter::kEpsilon, "convergence");
  const auto compute = [](const Point& point, const Rows& rows) {
    const double norm = std::numbers::pi * std::abs(point.detuning_hz() * point.duration_s());
    rows.set(0, {norm, norm < kPaperBound ? 1.0 : 0.0, norm < std::numbers::pi ? 1.0 : 0.0});
  };
  return sweep(setup, {.columns = {{"norm_integral"},
                                   {"within_paper_bound", "", ColumnKind::kFlag},
                                   {"within_pi_bound", "", ColumnKind::kFlag}},
                       .seconds_per_point = 2e-8,
                       .compute = each_point(1, compute)});
}

}  // namespace baht
