#include "baht/core/analysis/convergence_dense.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/dense/costs.h"
#include "baht/core/dense/symmetry.h"

namespace baht {
namespace {

using enum Parameter;

constexpr int kTrials = 12;

void scale(System& system, double factor) {
  for (Term& term : system.hamiltonian.terms) term.strength *= factor;
  if (system.hamiltonian.matrix) {
    for (std::complex<double>& entry : system.hamiltonian.matrix->entries) entry *= factor;
  }
  for (Channel& channel : system.channels) channel.detuning_hz *= factor;
}

}  // namespace

DenseFindings::DenseFindings(Experiment experiment, const Limits& limits,
                             const std::shared_ptr<const Setup>& setup)
    : experiment_(std::move(experiment)),
      limits_(limits),
      source_(setup, 1, dense::SeriesSource::Purpose::kVerdict),
      coupler_(setup) {}

// alpha is analytic in the detuning and in the scale of the rest of H₀, so if it is not constant,
// that shows at almost any values. The trials run from a third of a turn in all to many in a step,
// since a weak term beside a strong one needs long to act.
bool DenseFindings::alpha_is_constant(const Point& shape, const std::stop_token& stop) const {
  const Setup& given = source_.evolver().setup();
  const dense::Operators& operators = source_.evolver().operators();
  Experiment one_point = experiment_;
  one_point.sweep.clear();
  one_point.settings = {};
  for (const Parameter parameter : {kRepeats, kRabi, kAngleError}) {
    if (given.grid().given(parameter)) one_point.settings[parameter] = shape[parameter];
  }
  const Parameter time = given.grid().given(kTau) && !source_.stretches() ? kTau : kDuration;
  one_point.settings[time] = shape[time];

  const double rest_hz = dense::spectral_norm(operators.hamiltonian());
  const double steps =
      static_cast<double>(shape.cycles(given.program())) * given.program().cycle().unfolded;
  const double most_turns = std::min(1000 * steps, 1e6);
  double first_order = 0;
  for (int i = 0; i < kTrials; ++i) {
    const double turns = 0.31 * std::pow(most_turns, i / (kTrials - 1.0));
    const double size_hz = turns / shape.duration_s();
    Experiment trial = one_point;
    if (rest_hz > 0) scale(trial.system, size_hz / rest_hz);
    trial.settings[kDetuning] = size_hz * std::cos(1 + i) / operators.largest_spin();
    const auto setup = std::make_shared<const Setup>(trial, limits_);
    PointBatch batch;
    setup->load(0, 1, batch);
    const Coupler coupler(setup);
    if (i == 0) coupler.first_order(batch, &first_order, stop);
    double alpha = 0;
    coupler.exact(batch, {.alpha = &alpha}, stop);
    if (std::abs(alpha - first_order) > 1e-11 + 1e-14 * turns + 1e-16 * steps) return false;
  }
  return true;
}

Findings DenseFindings::at(const Point& point, const std::stop_token& stop) const {
  const dense::Operators& operators = source_.evolver().operators();
  Point shape = source_.shape(point);
  shape[kDetuning] = 0;
  const auto structure = known_.get(shape.values, [&] {
    return Structure{
        dense::find_symmetries(operators, source_.evolver().setup().program(), shape, stop),
        alpha_is_constant(shape, stop)};
  });
  const dense::StretchedSeries series = source_.at(point, stop);
  const double norm_hz = dense::spectral_norm(operators.hamiltonian(point.detuning_hz()));
  return {.duration_s = point.duration_s(),
          .norm_integral = 2 * std::numbers::pi * norm_hz * point.duration_s(),
          .symmetries = structure->symmetries,
          .radius_s = series.radius_s,
          .radius_kind = series.series->radius.kind,
          .aht_exact = structure->aht_exact};
}

double DenseFindings::seconds_per_point() const {
  const dense::Evolver& evolver = source_.evolver();
  const auto side = static_cast<double>(dimension(evolver.setup().system()));
  const double trial_seconds = 1e-4 + dense::start_seconds(evolver.setup()) +
                               coupler_.seconds_per_point() + evolver.seconds_per_point();
  return source_.seconds_per_point() + 10 * dense::product_seconds(side) +
         source_.distinct_share(true) * kTrials * trial_seconds;
}

double DenseFindings::held_bytes() const { return source_.held_bytes() + coupler_.held_bytes(); }

// Each trial copies the experiment twice, with its matrices, and compiles it anew.
double DenseFindings::working_bytes() const {
  const Setup& setup = source_.evolver().setup();
  const auto matrices = static_cast<double>(2 + setup.program().unitaries.size());
  return source_.working_bytes() + coupler_.held_bytes() + coupler_.working_bytes() +
         2 * matrices * dense::matrix_bytes(dimension(setup.system())) +
         1000 * static_cast<double>(setup.program().operations());
}

}  // namespace baht
