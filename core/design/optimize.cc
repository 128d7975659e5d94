#include "baht/core/design/optimize.h"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/base/units.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/design/closing.h"
#include "baht/core/design/tunable_sequence.h"
#include "baht/core/model/normal_form.h"

namespace baht {
namespace design {
namespace {

constexpr std::size_t kMostTunedSteps = 200;
constexpr int kRestarts = 8;
constexpr int kMostEvaluations = 150;
// Room for the rounding of the printed sequence, and for the band between its points.
constexpr double kMargin = 0.998;
// How nearly a local run keeps the pulses closed. They are closed exactly after it.
constexpr double kSlack = 1e-4;

struct TuningProblem {
  Sequence steps;
  TunableSequence tunable;
  std::vector<BandPoint> band, fine_band;
  double max_residual;
  // For each variable that is a delay.
  std::vector<double> least_shares;
  // Delays are printed to the nearest multiple of 1/per_second.
  double per_second;
  // The time that the printed delays add up to.
  double free_s;
  bool closed;
};

// One local run. The last variable is the least alpha², which is what is maximised.
class LocalOptimizer {
 public:
  LocalOptimizer(const TuningProblem& problem, std::vector<BandPoint> band, std::stop_token stop)
      : problem_(problem),
        band_(std::move(band)),
        stop_(std::move(stop)),
        size_(problem.tunable.start().size()),
        solver_(nlopt_create(NLOPT_LD_SLSQP, size_ + 1), nlopt_destroy) {
    if (solver_ == nullptr) throw std::bad_alloc();
  }

  void improve(std::vector<double>& x) {
    std::vector<double> lower(size_ + 1, -HUGE_VAL);
    std::vector<double> upper(size_ + 1, HUGE_VAL);
    for (std::size_t i = 0; i < size_; ++i) {
      if (!problem_.tunable.is_delay(i)) continue;
      lower[i] = problem_.least_shares[i];
      upper[i] = 1;
    }
    nlopt_opt solver = solver_.get();
    const std::vector<double> tolerances(2 * band_.size(), 1e-8);
    nlopt_set_lower_bounds(solver, lower.data());
    nlopt_set_upper_bounds(solver, upper.data());
    nlopt_set_max_objective(solver, objective, nullptr);
    nlopt_add_equality_constraint(solver, excess_time, this, 1e-8);
    nlopt_add_inequality_mconstraint(solver, tolerances.size(), shortfalls, this,
                                     tolerances.data());
    // SLSQP fails on equations that repeat each other, so each is a pair of inequalities.
    const std::vector<double> sides(6, 1e-8);
    if (problem_.closed)
      nlopt_add_inequality_mconstraint(solver, sides.size(), misclosures, this, sides.data());
    nlopt_set_xtol_abs1(solver, 1e-7);
    nlopt_set_maxeval(solver, kMostEvaluations);
    std::vector<double> moved = x;
    moved.push_back(0);
    double best = 0;
    // However it ends, the point is only a proposal: it is put right, printed and scored afresh.
    nlopt_optimize(solver, moved.data(), &best);
    if (stop_.stop_requested()) throw Stopped();
    moved.pop_back();
    if (std::ranges::all_of(moved, [](double value) { return std::isfinite(value); })) x = moved;
  }

 private:
  static double objective(unsigned size, const double* x, double* gradient, void*) {
    if (gradient != nullptr) {
      std::fill_n(gradient, size, 0.0);
      gradient[size - 1] = 1;
    }
    return x[size - 1];
  }

  static double excess_time(unsigned size, const double* x, double* gradient, void* data) {
    const TunableSequence& tunable = static_cast<LocalOptimizer*>(data)->problem_.tunable;
    double excess = -1;
    for (unsigned i = 0; i < size; ++i) {
      const double weight = i + 1 < size && tunable.is_delay(i) ? 1 : 0;
      excess += weight * x[i];
      if (gradient != nullptr) gradient[i] = weight;
    }
    return excess;
  }

  static void misclosures(unsigned, double* result, unsigned size, const double* x,
                          double* gradient, void* data) {
    const LocalOptimizer& self = *static_cast<LocalOptimizer*>(data);
    Eigen::Matrix3Xd slopes;
    const Eigen::Vector3d v = misclosure(self.problem_.steps, {x, self.size_}, &slopes);
    for (const double side : {1.0, -1.0}) {
      for (int k = 0; k < 3; ++k) {
        *result++ = side * v[k] - kSlack;
        for (Eigen::Index i = 0; gradient != nullptr && i < size; ++i)
          *gradient++ = i < slopes.cols() ? side * slopes(k, i) : 0;
      }
    }
  }

  static void shortfalls(unsigned, double* result, unsigned size, const double* x, double* gradient,
                         void* data) {
    const LocalOptimizer& self = *static_cast<LocalOptimizer*>(data);
    if (self.stop_.stop_requested()) nlopt_force_stop(self.solver_.get());
    // No residual is above 1, and with a margin a train of 180° pulses could not meet that bound.
    const double bound =
        self.problem_.max_residual > 1 - 1e-9 ? 2 : kMargin * self.problem_.max_residual;
    std::vector<SquaredScores> slopes(gradient != nullptr ? self.size_ : 0);
    for (const BandPoint& condition : self.band_) {
      const SquaredScores squares = self.problem_.tunable.at({x, self.size_}, condition, slopes);
      *result++ = x[self.size_] - squares.alpha;
      *result++ = squares.residual - bound * bound;
      if (gradient == nullptr) continue;
      for (std::size_t i = 0; i < size; ++i) {
        gradient[i] = i < self.size_ ? -slopes[i].alpha : 1;
        gradient[size + i] = i < self.size_ ? slopes[i].residual : 0;
      }
      gradient += std::size_t{2} * size;
    }
  }

  const TuningProblem& problem_;
  std::vector<BandPoint> band_;
  std::stop_token stop_;
  std::size_t size_;
  std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver_;
};

// Makes the shares add up to 1, with none below the least.
void share_out(const TuningProblem& problem, std::vector<double>& x) {
  double spare = 1;
  double asked = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!problem.tunable.is_delay(i)) continue;
    x[i] = std::max(x[i] - problem.least_shares[i], 1e-12);
    spare -= problem.least_shares[i];
    asked += x[i];
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (problem.tunable.is_delay(i))
      x[i] = std::min(problem.least_shares[i] + x[i] * std::max(spare, 0.0) / asked, 1.0);
  }
}

// Where the pulses cannot be closed from here, the multistart leaves the result out.
void put_right(const TuningProblem& problem, std::vector<double>& x) {
  share_out(problem, x);
  if (problem.closed) close_pulses(problem.steps, x);
}

// The steps' own variables, with the nearest phases that close if the pulses must.
std::vector<double> starting_point(const TuningProblem& problem) {
  constexpr int kTries = 64;
  std::vector<double> start = problem.tunable.start();
  share_out(problem, start);
  if (!problem.closed) return start;
  Random random(0, 0);
  for (int tried = 0; tried < kTries; ++tried) {
    std::vector<double> x = start;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!problem.tunable.is_delay(i))
        x[i] += std::min(0.2 * tried, 7.0) * (random.uniform() - 0.5);
    }
    if (close_pulses(problem.steps, x)) return x;
  }
  refuse(
      "closed is set, but no phases were found with which these pulses are the identity; start "
      "from a closed cycle, or add a pulse");
}

Sequence printed(const TuningProblem& problem, const std::vector<double>& x) {
  Sequence steps = problem.steps;
  // Pulses stay closed only if their phases keep more digits.
  const double per_degree = problem.closed ? 1e6 : 1e3;
  std::size_t variable = 0;
  double elapsed = 0;
  double ticks = 0;
  for (Step& step : steps) {
    if (auto* pulse = std::get_if<Pulse>(&step)) {
      const double degrees =
          std::remainder(x[variable++] * 180 / std::numbers::pi - 180, 360) + 180;
      pulse->phase_deg = std::fmod(std::round(degrees * per_degree), 360 * per_degree) / per_degree;
    } else if (std::holds_alternative<Delay>(step)) {
      // Rounding each end, not each length, keeps the sum.
      elapsed += x[variable++];
      const double start =
          std::exchange(ticks, std::round(elapsed * problem.free_s * problem.per_second));
      step = Delay{.seconds = (ticks - start) / problem.per_second};
    }
  }
  return steps;
}

// A local run, and up to two more that also heed the points between the band's where it did worst.
Sequence tuned(const TuningProblem& problem, std::vector<double> x, const std::stop_token& stop) {
  std::vector<BandPoint> band = problem.band;
  for (int pass = 0; pass < 3; ++pass) {
    put_right(problem, x);
    LocalOptimizer(problem, band, stop).improve(x);
    put_right(problem, x);
    const auto worst = [&](const std::vector<BandPoint>& conditions) {
      std::pair<double, BandPoint> found;
      for (const BandPoint& condition : conditions) {
        const double residual = std::sqrt(problem.tunable.at(x, condition).residual);
        if (residual >= found.first) found = {residual, condition};
      }
      return found;
    };
    if (worst(band).first > problem.max_residual) break;
    const auto [residual, condition] = worst(problem.fine_band);
    if (residual < problem.max_residual * (1 + kMargin) / 2) break;
    band.push_back(condition);
  }
  return printed(problem, x);
}

// The sequence written out, with its delays in seconds.
Sequence tunable_steps(const Experiment& experiment, const CompiledExperiment& compiled) {
  const Sequence folded = normal_form(experiment.sequence);
  if (unfolded_size(folded) > kMostTunedSteps) {
    refuse("sequence has {} steps when written out, past the limit of {} for optimize",
           unfolded_size(folded), kMostTunedSteps);
  }
  Sequence steps = normal_form(unfolded(folded));
  for (Step& step : steps) {
    if (auto* delay = std::get_if<Delay>(&step)) {
      *delay = {.seconds =
                    delay->seconds +
                    delay->taus * std::max(compiled.corners().back()[Parameter::kTau], 1e-30)};
    } else if (auto* pulse = std::get_if<Pulse>(&step)) {
      pulse->from_catalogue = false;
    } else if (!std::holds_alternative<ZRotation>(step)) {
      refuse(
          "sequence has a segment, a frame or a unitary, but optimize only tunes delays and "
          "pulses");
    }
  }
  return steps;
}

}  // namespace
}  // namespace design

Job optimize(const Experiment& experiment, const OptimizeOptions& options, const Limits& limits) {
  using namespace design;
  const auto points = static_cast<double>(check_design(experiment, limits));
  const CompiledExperiment compiled(experiment, limits, {.sine = true});
  const Sequence steps = tunable_steps(experiment, compiled);
  const double duration_s = compiled.corners().back().duration_s();
  if (compiled.corners().front().duration_s() != duration_s)
    refuse("rabi_hz is swept, so the duration would vary; give duration_s");
  Experiment judged = finer(experiment, duration_s);
  judged.settings[Parameter::kTau].reset();
  judged.settings[Parameter::kDuration] = duration_s;
  check_band(judged, limits);

  require(options.shortest_delay_s, Domain::kNotNegative, "shortest_delay_s");
  if (options.max_residual) require(*options.max_residual, Domain::kPositive, "max_residual");
  const TunableSequence tunable(steps, experiment, duration_s);
  const std::vector<BandPoint> band = band_points(experiment, limits);
  const double least_rabi_hz = std::ranges::min(band, {}, &BandPoint::rabi_hz).rabi_hz;
  const double free_s = tunable.free_s(least_rabi_hz);
  const double per_second = std::pow(10, 6 - std::floor(std::log10(duration_s)));
  const double least_s = options.shortest_delay_s + 2 / per_second;
  std::vector<double> least_shares;
  double delays = 0;
  double gaps_s = free_s;
  for (std::size_t i = 0; i < tunable.start().size(); ++i) {
    least_shares.push_back((least_s + tunable.taken_s(i, least_rabi_hz)) / free_s);
    delays += tunable.is_delay(i) ? 1 : 0;
    gaps_s -= tunable.taken_s(i, least_rabi_hz);
  }
  if (delays == 0) refuse("sequence has no delay to tune; add one");
  if (delays * least_s > gaps_s) {
    refuse(
        "shortest_delay_s is {}, but the {} delays share only {:.13g} s, and each keeps {:g} s "
        "more; lower it, or raise the duration",
        options.shortest_delay_s, delays, gaps_s, 2 / per_second);
  }
  const Score start = score_of(judged, experiment.sequence, limits, {});
  if (experiment.signal.waveform == Waveform::kAc && !start.alternates)
    refuse("signal is ac, but no pulse stands between two delays to flip it; add one, or use dc");
  const auto problem = std::make_shared<TuningProblem>(
      TuningProblem{steps, tunable, band, band_points(judged, limits), 0, least_shares, per_second,
                    free_s, options.closed});
  const std::vector<double> first = starting_point(*problem);
  double bound = options.max_residual.value_or(std::max(start.dipolar_residual_max, 1e-3));
  if (!options.max_residual) {
    // The start must meet its own bound also once its delays are rounded.
    const double rounded =
        score_of(judged, printed(*problem, first), limits, {}).dipolar_residual_max;
    if (rounded > bound && rounded * kMargin < bound) bound = rounded;
  }
  problem->max_residual = bound;

  const auto play = [problem, first](std::uint64_t round, Random& random,
                                     const std::stop_token& stop) {
    std::vector<Sequence> results;
    // No other run is sure to end with its pulses closed.
    if (round == 0 || problem->closed) results.push_back(printed(*problem, first));
    for (int restart = 0; restart < kRestarts; ++restart) {
      std::vector<double> x = first;
      // The first run starts from the sequence itself, and the others ever further from it.
      const double reach = round == 0 && restart == 0 ? 0 : std::min(1.0, (restart + 1) / 4.0);
      for (std::size_t i = 0; i < x.size(); ++i) {
        x[i] = problem->tunable.is_delay(i)
                   ? x[i] * std::pow(-std::log(random.uniform()), reach)
                   : x[i] + reach * std::numbers::pi * (2 * random.uniform() - 1);
      }
      results.push_back(tuned(*problem, x, stop));
    }
    return results;
  };
  const auto size = static_cast<double>(steps.size());
  Job job = run_multistart({.judged = judged,
                            .duration_s = duration_s,
                            .max_residual = bound,
                            .seconds_per_round = kRestarts * kMostEvaluations * size *
                                                 (3e-7 * points + 4e-9 * size * (size + points)),
                            .play = play,
                            .start = start,
                            .closed = options.closed},
                           options.effort, limits);
  // These say how the result is to be read, which has no tau and is not from the catalogue.
  judged.sequence = printed(*problem, first);
  const CompiledExperiment result(judged, limits, {.sine = true});
  job.notes.insert(job.notes.end(), result.notes().begin(), result.notes().end());
  job.notes.push_back(fmt::format(
      "The start has an alpha_min of {:.6f}, a residual of {:.6f} and an alpha_ensemble of {:.6f}.",
      start.alpha_min, start.dipolar_residual_max, start.alpha_ensemble));
  if (!options.max_residual)
    job.notes.push_back(
        fmt::format("The residual is bounded by the starting sequence's own, {:.4g}.", bound));
  if (options.shortest_delay_s == 0) {
    job.notes.push_back(fmt::format(
        "A gap between pulses may shrink to {}. To keep gaps that your instrument can play, give "
        "a shortest delay.",
        format_value(least_s, "s")));
  }
  return job;
}

}  // namespace baht
