// The names with which 1.0.0 scored and designed sequences. See main.cc.
#pragma once

namespace design_names {

using namespace baht;

#ifdef CORE_DESIGN_SCORE_H
USE void use_score(const Experiment& experiment) {
  const Candidate candidate{.read = [](const Limits&) { return Sequence{}; }, .bytes = 1};
  use<Job>(score(experiment, {candidate}), score(experiment, {candidate}, Limits{}));
  use<std::uint64_t>(design::check_band(experiment, Limits{}));
  use<design::Score>(
      design::score_of(experiment, Sequence{}, Limits{}, std::stop_token{}),
      design::Score{.alpha_min = 0.5, .alpha_mean = 0.5, .dipolar_residual_max = 0.5});
}
#endif

#ifdef CORE_DESIGN_CONTEST_H
USE void use_contest(const Experiment& experiment) {
  const Effort effort{.seed = 1, .rounds = 1, .first_round = 1, .known = {"tau"}};
  design::Dice dice(1, 1);
  use<double>(dice.uniform());
  use<std::size_t>(dice.below(6));
  std::vector<design::Entry> entries{
      {.score = design::Score{}, .notation = "tau", .steps = 1, .source = "found"}};
  design::keep_front(entries);
  use<std::uint64_t>(design::check_design(experiment, Limits{}));
  const auto play = [](std::uint64_t, design::Dice&, const std::stop_token&) {
    return std::vector<Sequence>{};
  };
  const design::Contest contest{.judged = design::finer(experiment, 1e-6),
                                .duration_s = 1e-6,
                                .max_residual = std::nullopt,
                                .keep = 1,
                                .seconds_per_round = 1.5,
                                .play = play};
  use<Job>(design::run_contest(contest, effort, Limits{}));
}
#endif

#ifdef CORE_DESIGN_OPTIMIZE_H
USE void use_optimize(const Experiment& experiment) {
  const OptimizeOptions options{
      .max_residual = std::nullopt, .shortest_delay_s = 1e-9, .effort = Effort{}};
  use<Job>(optimize(experiment), optimize(experiment, options),
           optimize(experiment, options, Limits{}));
}
#endif

#ifdef CORE_DESIGN_SEARCH_H
USE void use_search(const Experiment& experiment) {
  const SearchOptions options{.frames = 6, .keep = 1, .effort = Effort{}};
  use<Job>(search(experiment, options), search(experiment, options, Limits{}));
}
#endif

}  // namespace design_names
