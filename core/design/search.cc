#include "baht/core/design/search.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/compile/control_rotation.h"
#include "baht/core/compile/remarks.h"
#include "baht/core/design/tunable_sequence.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/numerics/best_slope.h"

namespace baht {
namespace design {
namespace {

constexpr std::uint64_t kMostFrames = 96;
constexpr std::uint64_t kMostKept = 256;
constexpr std::size_t kMovesPerFrame = 250;

// Where a frame points (+x, +y, +z, −x, −y, −z), and which 180° pulse leads there if one does.
struct FrameChoice {
  std::size_t axis = 2;
  std::size_t flavour = 0;
};

// The 24 rotations that right-angle pulses reach. Pulses 0 to 3 are 90°, and 4 to 7 are 180°.
class CliffordGroup {
 public:
  CliffordGroup() {
    std::vector<RotationMatrix> rotations = {RotationMatrix::Identity()};
    for (std::size_t from = 0; from < rotations.size(); ++from) {
      for (std::size_t p = 0; p < 8; ++p) {
        const RotationMatrix next =
            about_xy(pulse(p).angle_deg, pulse(p).phase_deg) * rotations[from];
        next_[from][p] = std::ranges::find(rotations, next) - rotations.begin();
        if (next_[from][p] < rotations.size()) continue;
        // They are found breadth first, so undoing this pulse is a shortest way home.
        home_[rotations.size()] = p ^ 2;
        rotations.push_back(next);
      }
      Eigen::Index k = 0;
      rotations[from].row(2).cwiseAbs().maxCoeff(&k);
      axis_[from] = k + (rotations[from](2, k) < 0 ? 3 : 0);
    }
  }

  Sequence sequence(const std::vector<FrameChoice>& stops) const {
    Sequence steps;
    std::size_t at = 0;
    for (const FrameChoice& stop : stops) {
      if (axis_[at] == stop.axis && !steps.empty()) {
        std::get<Delay>(steps.back()).taus += 1;
        continue;
      }
      for (const std::size_t p :
           {std::size_t{0}, std::size_t{1}, std::size_t{2}, std::size_t{3}, 4 + stop.flavour}) {
        if (axis_[at] == stop.axis || axis_[next_[at][p]] != stop.axis) continue;
        steps.emplace_back(pulse(p));
        at = next_[at][p];
      }
      steps.emplace_back(Delay{1});
    }
    for (; at != 0; at = next_[at][home_[at]]) steps.emplace_back(pulse(home_[at]));
    return steps;
  }

 private:
  static Pulse pulse(std::size_t p) {
    return {p < 4 ? 90.0 : 180.0, 90.0 * static_cast<double>(p % 4)};
  }

  std::array<std::array<std::size_t, 8>, 24> next_{};
  std::array<std::size_t, 24> home_{}, axis_{};
};

struct SearchProblem {
  CliffordGroup cliffords;
  Experiment experiment;
  std::vector<BandPoint> band;
  std::size_t frames;
  double time_s;
  TunableSequence::Timed timed;

  // Nothing if the pulses do not fit, or never flip an ac signal.
  std::optional<Score> rate(const Sequence& steps) const {
    Score score{.alpha_min = HUGE_VAL};
    const TunableSequence tunable(steps, experiment, time_s, timed);
    if (experiment.signal.waveform == Waveform::kAc && !tunable.alternates()) return std::nullopt;
    for (const BandPoint& condition : band) {
      if (!tunable.fits(tunable.start(), condition.rabi_hz)) return std::nullopt;
      const SquaredScores squares = tunable.at(tunable.start(), condition);
      score.alpha_min = std::min(score.alpha_min, std::sqrt(squares.alpha));
      score.dipolar_residual_max =
          std::max(score.dipolar_residual_max, std::sqrt(squares.residual));
    }
    return score;
  }

  double alpha_ensemble(const Sequence& steps) const {
    const TunableSequence tunable(steps, experiment, time_s, timed);
    std::array<std::complex<double>, 9> slope{};
    for (const BandPoint& condition : band)
      Eigen::Map<Eigen::Matrix3cd>(slope.data()) +=
          tunable.follow(tunable.start(), condition).slope();
    return best_slope(slope) / static_cast<double>(band.size());
  }
};

// The first frame stays +z. A move draws a few neighbouring frames afresh, or reorders some.
void move(std::vector<FrameChoice>& stops, Random& random) {
  if (stops.size() < 2) return;
  const auto first =
      stops.begin() + static_cast<std::ptrdiff_t>(1 + random.below(stops.size() - 1));
  const auto other = first + static_cast<std::ptrdiff_t>(random.below(stops.end() - first));
  const std::size_t kind = random.below(5);
  if (kind == 3) return std::iter_swap(first, other);
  if (kind == 4) return std::reverse(first, other + 1);
  std::generate_n(first, std::min<std::size_t>(kind + 1, stops.end() - first), [&] {
    return FrameChoice{random.below(6), random.below(4)};
  });
}

std::vector<Sequence> anneal(const SearchProblem& problem, double residual_weight, Random& random,
                             const std::stop_token& stop) {
  std::vector<FrameChoice> stops(problem.frames);
  std::vector<ScoredSequence> front;
  double merit = -HUGE_VAL;
  const std::size_t moves = kMovesPerFrame * problem.frames;
  for (std::size_t done = 0; done < moves; ++done) {
    if (stop.stop_requested()) throw Stopped();
    std::vector<FrameChoice> trial = stops;
    if (done > 0) move(trial, random);
    const Sequence steps = problem.cliffords.sequence(trial);
    const std::optional<Score> score = problem.rate(steps);
    if (!score) continue;
    const auto beats = [&](const ScoredSequence& entry) {
      return entry.score.alpha_min > score->alpha_min + 1e-9 &&
             entry.score.dipolar_residual_max <= score->dipolar_residual_max + 1e-9;
    };
    if (std::ranges::none_of(front, beats)) {
      front.push_back({*score, to_notation(steps), steps.size()});
      front.back().score.alpha_ensemble = problem.alpha_ensemble(steps);
      keep_front(front);
    }
    // One frame moves a score by about 1/frames, and the run cools to a thirtieth of that.
    const double heat = std::pow(1 / 30.0, static_cast<double>(done) / static_cast<double>(moves)) /
                        static_cast<double>(problem.frames);
    const double trial_merit =
        (score->alpha_min - residual_weight * score->dipolar_residual_max) / (1 + residual_weight);
    if (trial_merit > merit + 0.5 * heat * std::log(random.uniform())) {
      merit = trial_merit;
      stops = trial;
    }
  }
  std::vector<Sequence> found;
  found.reserve(front.size());
  for (const ScoredSequence& entry : front) found.push_back(parse_notation(entry.notation));
  return found;
}

}  // namespace
}  // namespace design

Job search(Experiment experiment, const SearchOptions& options, const Limits& limits) {
  using namespace design;
  if (options.frames < 1 || options.frames > kMostFrames)
    refuse("frames is {}, but it must be from 1 to the limit of {}", options.frames, kMostFrames);
  if (options.keep < 1 || options.keep > kMostKept)
    refuse("keep is {}, but it must be from 1 to the limit of {}", options.keep, kMostKept);
  if (!experiment.sequence.empty())
    refuse("sequence is given, but search starts from none; use optimize to tune one");
  if (!experiment.signal.signs.empty())
    refuse("signal has signs, but the intervals are not known yet; use dc, ac or a sine");
  if (experiment.signal.waveform == Waveform::kAc && options.frames < 2)
    refuse("frames is 1, but an ac signal needs a pulse between two delays; give at least 2");
  check_design(experiment, limits);
  const auto frames = static_cast<double>(options.frames);
  const std::optional<double> tau_s = experiment.settings[Parameter::kTau];
  const double duration_s =
      experiment.settings[Parameter::kDuration].value_or(frames * tau_s.value_or(0));
  if (duration_s == 0) refuse("search needs duration_s or tau_s; give one of them");
  const bool every_detuning = !gives(experiment, Parameter::kDetuning);
  if (every_detuning) {
    experiment.sweep.push_back(
        {Parameter::kDetuning,
         Range{0, frames / duration_s, std::min<std::uint64_t>(2 * options.frames + 2, 24)}});
  }
  const auto problem = std::make_shared<const SearchProblem>(
      SearchProblem{{},
                    experiment,
                    band_points(experiment, limits),
                    options.frames,
                    duration_s,
                    tau_s ? TunableSequence::Timed::kDelays : TunableSequence::Timed::kWhole});
  const auto play = [problem](std::uint64_t round, Random& random, const std::stop_token& stop) {
    constexpr std::array kWeights = {1.0, 0.4, 3.0, 0.7};
    return anneal(*problem, kWeights[round % kWeights.size()], random, stop);
  };
  Job job = run_multistart({.judged = finer(experiment, duration_s),
                            .duration_s = duration_s,
                            .keep = options.keep,
                            .seconds_per_round = 2e-7 * kMovesPerFrame * frames * frames *
                                                 static_cast<double>(problem->band.size() + 2),
                            .play = play},
                           options.effort, limits);
  const bool has_rabi = std::isfinite(problem->band.front().rabi_hz);
  if (experiment.spacing == Spacing::kCentre && !has_rabi) job.notes.emplace_back(kIdleSpacingNote);
  if (tau_s && has_rabi && experiment.spacing == Spacing::kUnspecified)
    job.notes.emplace_back(kGapsNote);
  for (const double error : {problem->band.front().angle_error, problem->band.back().angle_error}) {
    if (auto warning = percent_warning("angle error", error)) job.notes.push_back(*warning);
  }
  if (every_detuning)
    job.notes.emplace_back("No detuning was given, so the band runs from 0 to 1/tau.");
  return job;
}

}  // namespace baht
