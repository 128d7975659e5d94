// The radius and the symmetries of any spin system's Magnus series.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/backends/dense/backend.h"
#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/magnus/series_cache.h"
#include "baht/core/backends/dense/magnus/symmetry.h"
#include "baht/core/compile/scaling.h"

namespace baht::dense {
namespace {

using enum Parameter;

constexpr int kTrials = 12;

void scale_hamiltonian(System& system, double factor) {
  for (Term& term : system.hamiltonian.terms) term.strength *= factor;
  if (system.hamiltonian.matrix) {
    for (std::complex<double>& entry : system.hamiltonian.matrix->entries) entry *= factor;
  }
  for (Channel& channel : system.channels) channel.detuning_hz *= factor;
}

class DenseConvergence final : public ConvergenceSolver {
 public:
  DenseConvergence(const CompiledPointer& compiled, Experiment experiment, const Limits& limits)
      : experiment_(std::move(experiment)),
        limits_(limits),
        cache_(compiled, 1, SeriesCache::Purpose::kVerdict),
        coupling_(DenseBackend().coupling(compiled)) {}

  Convergence at(const Point& point, const std::stop_token& stop) const override {
    const SequencePropagator& sequence = cache_.sequence_propagator();
    Point normalised = cache_.normalised(point);
    normalised[kDetuning] = 0;
    const auto facts = known_.get(normalised.values, [&] {
      return DetuningFreeFacts{
          find_symmetries(sequence.operators(), sequence.compiled().program(), normalised, stop),
          alpha_is_constant(normalised, stop)};
    });
    const StretchedSeries series = cache_.at(point, stop);
    const double norm_hz = spectral_norm(sequence.operators().hamiltonian(point.detuning_hz()));
    return {.norm_integral = 2 * std::numbers::pi * norm_hz * point.duration_s(),
            .symmetries = facts->symmetries,
            .radius_s = series.radius_s,
            .radius_kind = series.series->radius.kind,
            .aht_exact = facts->aht_exact};
  }

  const CouplingSolver& coupling() const override { return *coupling_; }

  Workload workload() const override {
    const SequencePropagator& sequence = cache_.sequence_propagator();
    const Program& program = sequence.compiled().program();
    const std::size_t side = dimension(sequence.compiled().system());
    const Workload one = coupling_->workload();
    const double trial_seconds =
        1e-4 + one.start_seconds + one.seconds_per_point + sequence.seconds_per_point();
    // Each trial copies the experiment twice, with its matrices, and compiles it anew.
    const double trial_bytes =
        one.held_bytes + 1000 * static_cast<double>(program.operations()) +
        2 * static_cast<double>(2 + program.unitaries.size()) * matrix_bytes(side);
    return one +
           Workload{.seconds_per_point = cache_.seconds_per_point() +
                                         10 * product_seconds(static_cast<double>(side)) +
                                         cache_.distinct_share(true) * kTrials * trial_seconds,
                    .held_bytes = cache_.held_bytes(),
                    .working_bytes = cache_.working_bytes() + trial_bytes};
  }

 private:
  struct DetuningFreeFacts {
    Symmetries symmetries;
    bool aht_exact = false;
  };

  // alpha is analytic in the detuning and in the scale of the rest of H₀, so if it is not constant,
  // that shows at almost any values. The trials run from a third of a turn in all to many in a
  // step, since a weak term beside a strong one needs long to act.
  bool alpha_is_constant(const Point& normalised, const std::stop_token& stop) const {
    const CompiledExperiment& given = cache_.sequence_propagator().compiled();
    const Operators& operators = cache_.sequence_propagator().operators();
    Experiment one_point = experiment_;
    one_point.sweep.clear();
    one_point.settings = {};
    for (const Parameter parameter : {kRepeats, kRabi, kAngleError}) {
      if (given.grid().given(parameter)) one_point.settings[parameter] = normalised[parameter];
    }
    const Parameter time = given.grid().given(kTau) && !cache_.stretches() ? kTau : kDuration;
    one_point.settings[time] = normalised[time];

    const double rest_hz = spectral_norm(operators.hamiltonian());
    const double steps =
        static_cast<double>(normalised.cycles(given.program())) * given.program().cycle().unfolded;
    const double most_turns = std::min(1000 * steps, 1e6);
    double first_order = 0;
    for (int i = 0; i < kTrials; ++i) {
      const double turns = 0.31 * std::pow(most_turns, i / (kTrials - 1.0));
      const double size_hz = turns / normalised.duration_s();
      Experiment trial = one_point;
      if (rest_hz > 0) scale_hamiltonian(trial.system, size_hz / rest_hz);
      trial.settings[kDetuning] = size_hz * std::cos(1 + i) / operators.largest_spin();
      const auto compiled = std::make_shared<const CompiledExperiment>(trial, limits_);
      PointBatch batch;
      compiled->load(0, 1, batch);
      const auto solver = DenseBackend().coupling(compiled);
      if (i == 0) solver->first_order(batch, &first_order, stop);
      double alpha = 0;
      solver->exact(batch, {.alpha = &alpha}, stop);
      if (std::abs(alpha - first_order) > 1e-11 + 1e-14 * turns + 1e-16 * steps) return false;
    }
    return true;
  }

  Experiment experiment_;
  Limits limits_;
  SeriesCache cache_;
  std::unique_ptr<const CouplingSolver> coupling_;
  MemoByScaledPoint<DetuningFreeFacts> known_;
};

}  // namespace

std::unique_ptr<const ConvergenceSolver> DenseBackend::convergence(CompiledPointer compiled,
                                                                   const Experiment& experiment,
                                                                   const Limits& limits) const {
  return std::make_unique<DenseConvergence>(compiled, experiment, limits);
}

}  // namespace baht::dense
