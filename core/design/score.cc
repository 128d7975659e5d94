#include "baht/core/design/score.h"

#include <algorithm>
#include <cmath>

#include "baht/core/backends/backend.h"
#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/compile/net_rotation.h"
#include "baht/core/compile/remarks.h"
#include "baht/core/compile/signs.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/numerics/best_slope.h"

namespace baht {
namespace design {

using enum Parameter;

std::uint64_t check_band(const Experiment& experiment, const Limits& limits) {
  constexpr std::uint64_t kMostPoints = 100'000;
  const Grid grid(experiment.settings, experiment.sweep, limits);
  for (const Axis& axis : grid.axes()) {
    if (axis.parameter == kDetuning || axis.parameter == kAngleError || axis.parameter == kRabi)
      continue;
    refuse(
        "{} is swept, but a band only runs over detuning_hz, angle_error and rabi_hz; give one "
        "value",
        info(axis.parameter).name);
  }
  if (grid.points() > kMostPoints)
    refuse("the band has {} points, past the limit of {}", grid.points(), kMostPoints);
  if (grid.given(kEpsilon))
    refuse("epsilon_hz is given, but scores are for a vanishing signal; leave it out");
  if (grid.given(kLinewidth))
    refuse("linewidth_hz is given, but a score's line is its band of detunings; leave it out");
  refuse_two_times(grid);
  for (const Parameter time : {kDuration, kTau}) {
    if (experiment.settings[time] == 0)
      refuse("{} is 0, but a score needs it above 0", info(time).name);
  }
  validate(experiment.signal);
  check_sine(experiment.signal, grid);
  // This refuses a system that no backend can score.
  choose_backend({completed(experiment.system, limits), Task::kTrajectory});
  return grid.points();
}

Score score_of(Experiment experiment, Sequence sequence, const Limits& limits,
               const std::stop_token& stop, std::vector<std::string>* notes) {
  experiment.sequence = std::move(sequence);
  const CompiledExperiment compiled(experiment, limits, {.sine = true, .own_angle_errors = true});
  const Program& program = compiled.program();
  if (!program.unitaries.empty() || program.has_frames) {
    refuse("sequence has frames or a unitary, but a score needs pulses and delays");
  }
  if (notes != nullptr) *notes = compiled.notes();
  Point nominal = compiled.corners().front();
  nominal[kAngleError] = 0;
  Score score{.alpha_min = HUGE_VAL,
              .closes = net_rotation(program, nominal, program.cycles).closes(),
              .alternates = signal_alternates(program, nominal.cycles(program))};
  const TrajectorySolver& solver = choose_backend(compiled, Task::kTrajectory).trajectories();
  std::array<std::complex<double>, 9> slope{};
  const std::uint64_t points = compiled.grid().points();
  PointBatch batch;
  for (std::uint64_t first = 0; first < points; first += batch.count) {
    compiled.load(first, std::min<std::uint64_t>(points - first, PointBatch::kCapacity), batch);
    for (std::size_t i = 0; i < batch.count; ++i) {
      if (stop.stop_requested()) throw Stopped();
      poll_stop();
      const Trajectory whole = solver.follow(program, batch.at(i));
      const double alpha = std::sqrt(whole.alpha_squared());
      score.alpha_min = std::min(score.alpha_min, alpha);
      score.alpha_mean += alpha;
      score.dipolar_residual_max =
          std::max(score.dipolar_residual_max, std::sqrt(whole.residual_squared()));
      Eigen::Map<Eigen::Matrix3cd>(slope.data()) += whole.slope();
    }
  }
  score.alpha_mean /= static_cast<double>(points);
  score.alpha_ensemble = best_slope(slope) / static_cast<double>(points);
  return score;
}

}  // namespace design

namespace {

// A note for each candidate would swamp a batch, so each is given once.
void pass_on(const std::vector<std::string>& notes, bool of_several, std::vector<std::string>& to) {
  for (std::string note : notes) {
    if (of_several)
      note +=
          note.ends_with('.') ? " (For at least one candidate.)" : " (for at least one candidate)";
    if (std::ranges::count(to, note) == 0) to.push_back(std::move(note));
  }
}

}  // namespace

Job score(const Experiment& experiment, std::vector<Candidate> candidates, const Limits& limits) {
  enum Output : std::size_t {
    kIndex,
    kAlphaMin,
    kAlphaMean,
    kResidual,
    kSequence,
    kRefusal,
    kEnsemble,
    kCloses
  };
  const auto band = static_cast<double>(design::check_band(experiment, limits));
  if (candidates.empty()) refuse("there is no sequence to score; give at least one candidate");
  double bytes = 0;
  for (const Candidate& candidate : candidates) bytes += static_cast<double>(candidate.bytes);
  Limits each = limits;
  each.steps = std::min<std::uint64_t>(limits.steps, 10'000);
  each.unfolded_steps = std::min<std::uint64_t>(limits.unfolded_steps, 10'000);
  const double steps = 30 + bytes / 4 / static_cast<double>(candidates.size());
  Job job{.columns = {{"candidate", "", ColumnKind::kInteger},
                      {"alpha_min"},
                      {"alpha_mean"},
                      {"dipolar_residual_max"},
                      {"sequence", "", ColumnKind::kText},
                      {"refusal", "", ColumnKind::kText},
                      {"alpha_ensemble"},
                      {"closes", "", ColumnKind::kFlag}},
          .dimensions = {{"candidate", candidates.size()}},
          .points = candidates.size(),
          .seconds_per_point = steps * (2e-6 + 6e-8 * band),
          .held_bytes = 2 * bytes + 200 * static_cast<double>(candidates.size()),
          .working_bytes = 5e6,
          .ranking = Ranking{kAlphaMin}};
  job.fill =
      [experiment, each,
       all = std::make_shared<const std::vector<Candidate>>(std::move(candidates))](Block& block) {
        for (std::size_t row = 0; row < block.points; ++row) {
          design::Score found{-HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
          try {
            const Sequence sequence = (*all)[block.first_point + row].read(each);
            std::vector<std::string> notes;
            const design::Score result =
                design::score_of(experiment, sequence, each, block.stop, &notes);
            pass_on(notes, all->size() > 1, block.notes);
            if (block.texts[kSequence] != nullptr)
              block.set_text(kSequence, row, to_notation(sequence));
            found = result;
          } catch (const InvalidInput& error) {
            block.set_text(kRefusal, row, error.what());
          }
          block.set(kIndex, row, static_cast<double>(block.first_point + row));
          block.set(kAlphaMin, row, found.alpha_min);
          block.set(kAlphaMean, row, found.alpha_mean);
          block.set(kResidual, row, found.dipolar_residual_max);
          block.set(kEnsemble, row, found.alpha_ensemble);
          block.set(kCloses, row, found.closes ? 1 : 0);
        }
      };
  return job;
}

}  // namespace baht
