#include <cmath>
#include <numbers>

#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/dynamics.h"
#include "baht/core/analysis/response.h"
#include "baht/core/analysis/sensitivity.h"
#include "baht/core/design/closing.h"
#include "baht/core/design/optimize.h"
#include "baht/core/design/search.h"
#include "baht/core/design/tunable_sequence.h"
#include "tests/analysis/experiments.h"

namespace baht {
namespace {

Table scores(const Experiment& experiment, const std::vector<std::string>& texts) {
  std::vector<Candidate> candidates;
  candidates.reserve(texts.size());
  for (const std::string& text : texts)
    candidates.push_back({[text](const Limits& limits) { return read_sequence(text, limits); }});
  return evaluate(score(experiment, candidates));
}

Experiment wahuha_on_a_line(std::uint64_t points) {
  return swept(experiment_of("wahuha", {{kDuration, 1.5e-6}}),
               {{kDetuning, Range{0.8e6, 1.2e6, points}}});
}

TEST(Score, GivesTheKnownValuesAndKeepsABadCandidatesErrorToItself) {
  const Table table = scores(wahuha_on_a_line(41), {"wahuha", "tau 90q", "ramsey"});
  EXPECT_NEAR(at(table, "alpha_min"), 1.0 / 3, 1e-14);
  EXPECT_NEAR(at(table, "dipolar_residual_max"), 1 / std::numbers::sqrt3, 1e-14);
  EXPECT_THAT(table["refusal"].texts, testing::ElementsAre("", testing::HasSubstr("'90q'"), ""));
  EXPECT_EQ(at(table, "alpha_min", 1), -HUGE_VAL);
  EXPECT_NEAR(at(table, "dipolar_residual_max", 2), 1, 1e-14);
}

TEST(Score, AlphaIsThatOfTheCouplingKernel) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(12, 2, 5);
    experiment.settings[kAngleError] = 0.03;
    if (random::whole(0, 1) == 0) experiment.settings[kRabi] = 1e11;
    const double alpha = at(scores(experiment, {to_notation(experiment.sequence)}), "alpha_mean");
    RC_ASSERT(std::abs(alpha - at(evaluate(coupling(experiment)), "alpha")) < 1e-12);
  }));
}

TEST(Score, ASineGivesWhatTheResponseAndTheSensitivityDo) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(8, 1, 3);
    experiment.signal = {};
    experiment.settings[kFrequency] = random::real(0, 3e6);
    experiment.settings[kRabi] = 3e10;
    const std::vector<std::string> text = {to_notation(experiment.sequence)};
    RC_ASSERT(std::abs(at(scores(experiment, text), "alpha_mean") -
                       at(evaluate(response(experiment)), "alpha")) < 1e-11);
    const std::vector<double> lines_hz = {-4e5, 1e5, 9e5};
    experiment.settings[kDetuning].reset();
    RC_ASSERT(
        std::abs(at(scores(swept(experiment, {{kDetuning, lines_hz}}), text), "alpha_ensemble") -
                 at(evaluate(sensitivity(experiment, {.ensemble = {.lines_hz = lines_hz}})),
                    "alpha_ensemble")) < 1e-11);
  }));
}

TEST(Score, SaysWhetherThePulsesClose) {
  Experiment experiment = wahuha_on_a_line(3);
  experiment.settings[kAngleError] = 0.1;
  EXPECT_THAT(scores(experiment, {"wahuha", "hahn", "cpmg", "tau 10z"})["closes"].numbers,
              testing::ElementsAre(1, 0, 1, 0));
}

TEST(Score, AFinitePulseHasTheResidualOfManySmallSteps) {
  const auto residual = [](const std::string& text) {
    return at(scores(experiment_of("ramsey", {{kDetuning, 3e6}}), {text}), "dipolar_residual_max");
  };
  EXPECT_NEAR(residual("30ns 100ns~4MHz@20"), residual("30ns (0.005ns 0.0144@20 0.005ns)*10000"),
              1e-7);
}

TEST(Optimize, GradientsMatchDifferences) {
  const design::TunableSequence course(
      read_sequence("tau 70@10 2tau 40z 180y 90x 1.5tau -120@50 tau"), {.signal = kAc}, 1e-6);
  const design::TunableSequence steady(read_sequence("tau 70@10 2tau 90x tau"), {}, 1e-6);
  Experiment line = experiment_of("tau", {{kFrequency, 1.7e6}});
  line.spacing = Spacing::kCentre;
  const design::TunableSequence sine(read_sequence("90y tau 70@10 2tau 40z 180y tau 90x"), line,
                                     1e-6);
  for (const design::TunableSequence* tried : {&course, &steady, &sine}) {
    for (const double rabi_hz : {8e6, HUGE_VAL}) {
      const design::BandPoint condition{1.3e6, 0.04, rabi_hz};
      std::vector<design::SquaredScores> gradient(tried->start().size());
      tried->at(tried->start(), condition, gradient);
      for (std::size_t i = 0; i < gradient.size(); ++i) {
        const auto shifted = [&](double step) {
          std::vector<double> x = tried->start();
          x[i] += step;
          return tried->at(x, condition);
        };
        EXPECT_NEAR(gradient[i].alpha, (shifted(1e-6).alpha - shifted(-1e-6).alpha) / 2e-6, 1e-8);
        EXPECT_NEAR(gradient[i].residual, (shifted(1e-6).residual - shifted(-1e-6).residual) / 2e-6,
                    1e-8);
      }
    }
  }
}

TEST(Optimize, FollowsTheSameSignalAndTimingAsTheCouplingKernel) {
  using Timed = design::TunableSequence::Timed;
  const Sequence steps = read_sequence("90x tau 40z tau 180y 90x 2tau -120@50 tau");
  for (const Signal& signal : {Signal{}, kAc, Signal{.signs = {1, 0, -1}}}) {
    for (const Timed timed : {Timed::kWhole, Timed::kDelays}) {
      const design::TunableSequence course(steps, {.signal = signal}, 1e-6, timed);
      const auto time = timed == Timed::kWhole ? std::pair(kDuration, 1e-6) : std::pair(kTau, 2e-7);
      const Experiment same =
          experiment_of(steps, {time, {kDetuning, 1.3e6}, {kRabi, 8e6}}, signal);
      EXPECT_NEAR(std::sqrt(course.at(course.start(), {1.3e6, 0, 8e6}).alpha),
                  at(evaluate(coupling(same)), "alpha"), 1e-13);
    }
  }
}

TEST(Optimize, FollowsTheSameSpacingAsTheResponseKernel) {
  for (const char* text : {"90x tau 40z tau 180y 2tau 90x", "tau 180y 90x 2tau -120@50"}) {
    Experiment same =
        experiment_of(text, {{kTau, 2e-7}, {kDetuning, 1.3e6}, {kRabi, 8e6}, {kFrequency, 9e5}});
    same.spacing = Spacing::kCentre;
    const design::TunableSequence course(same.sequence, same, text[0] == '9' ? 8e-7 : 6e-7,
                                         design::TunableSequence::Timed::kDelays);
    EXPECT_NEAR(std::sqrt(course.at(course.start(), {1.3e6, 0, 8e6}).alpha),
                at(evaluate(response(same)), "alpha"), 1e-13);
  }
}

TEST(Optimize, TheMisclosuresGradientMatchesDifferences) {
  const Sequence steps = read_sequence("70@10 tau 40z 180y 90x tau -120@50");
  const std::vector<double> x = design::TunableSequence(steps, {}, 1e-6).start();
  Eigen::Matrix3Xd gradient;
  design::misclosure(steps, x, &gradient);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const auto shifted = [&](double step) {
      std::vector<double> moved = x;
      moved[i] += step;
      return design::misclosure(steps, moved);
    };
    EXPECT_LT((gradient.col(static_cast<Eigen::Index>(i)) - (shifted(1e-6) - shifted(-1e-6)) / 2e-6)
                  .norm(),
              1e-9);
  }
}

TEST(Optimize, KeepsThePulsesClosedIfAsked) {
  const auto returned = [](const Table& table) {
    double least = 1;
    for (const auto& [state, column] : {std::pair(Components{1, 0, 0}, "sx"), {{0, 0, 1}, "sz"}}) {
      const Experiment alone = experiment_of(table["sequence"].texts[0], {});
      least = std::min(least, at(evaluate(dynamics(alone, {.state = state})), column));
    }
    return least;
  };
  OptimizeOptions options{.max_residual = 0.2, .shortest_delay_s = 2e-8, .effort = {.rounds = 1}};
  const Table open = evaluate(optimize(wahuha_on_a_line(5), options));
  EXPECT_LT(returned(open), 0.999);
  EXPECT_EQ(at(open, "closes"), 0);
  EXPECT_THAT(open.notes, testing::Contains(testing::HasSubstr("does not close")));
  options.closed = true;
  const Table closed = evaluate(optimize(wahuha_on_a_line(5), options));
  EXPECT_NEAR(returned(closed), 1, 1e-12);
  EXPECT_EQ(at(closed, "closes"), 1);
  EXPECT_LT(at(closed, "dipolar_residual_max"), 0.5);
  EXPECT_THAT(
      [&] {
        optimize(experiment_of("hahn", {{kTau, 1e-6}}), options);
      },
      IsRefused("no phases"));
}

TEST(Optimize, ABoundIsNotMissedByRounding) {
  for (const char* name : {"hahn", "xy4", "udd-3"}) {
    const Experiment echo =
        swept(experiment_of(name, {{kDuration, 1.7e-6}}), {{kDetuning, Range{1e5, 9e5, 3}}});
    for (const std::optional<double> bound : {std::optional(1.0), std::optional<double>()}) {
      const Table table =
          evaluate(optimize(echo, {.max_residual = bound, .effort = {.rounds = 1}}));
      EXPECT_EQ(at(table, "within_bound"), 1) << name;
    }
  }
}

TEST(Optimize, WarnsOfAResultThatAnEnsembleReadsWorseAndOfATunedSquareWave) {
  const Experiment echo = swept(experiment_of("xy4", {{kDuration, 4e-6}, {kRabi, 15e6}}, kAc),
                                {{kDetuning, std::vector{-2e6, -0.7e6, 0.4e6, 1.5e6}}});
  // Its spins each sense fully, but end up pointing different ways.
  const Table table = evaluate(
      optimize(echo, {.max_residual = 1, .effort = {.rounds = 0, .known = {"3.1us 180x 0.9us"}}}));
  EXPECT_GT(at(table, "alpha_min"), 0.95);
  EXPECT_LT(at(table, "alpha_ensemble"), 0.6);
  EXPECT_GT(at(table, "start_alpha_ensemble"), 0.9);
  EXPECT_THAT(table.notes, testing::IsSupersetOf(
                               {testing::HasSubstr("warning: the result has an alpha_ensemble"),
                                testing::HasSubstr("warning: this signal is a square wave")}));
}

TEST(Optimize, MovesPulsesOntoASineAndKeepsTheirGapsFromCentreToCentre) {
  Experiment experiment =
      swept(experiment_of("0.3tau 180x 1.2tau 180x 0.5tau", {{kDuration, 1e-6}, {kFrequency, 1e6}}),
            {{kRabi, std::vector{5e7, 1e8}}});
  experiment.spacing = Spacing::kCentre;
  const Table table = evaluate(
      optimize(experiment, {.max_residual = 1, .shortest_delay_s = 1e-7, .effort = {.rounds = 1}}));
  EXPECT_NEAR(at(table, "alpha_min"), 2 / std::numbers::pi, 5e-3);
  double total = 0;
  for (const Step& step : read_sequence(table["sequence"].texts[0])) {
    if (const auto* delay = std::get_if<Delay>(&step)) {
      EXPECT_GE(delay->seconds, 1.05e-7);
      total += delay->seconds;
    }
  }
  EXPECT_NEAR(total, 1e-6, 1e-18);
}

TEST(Optimize, SaysHowToKeepGapsPlayable) {
  using testing::HasSubstr;
  EXPECT_THAT(optimize(wahuha_on_a_line(9), {.max_residual = 0.1}).notes,
              testing::Contains(testing::AllOf(HasSubstr("2 ps"), HasSubstr("shortest delay"))));
  EXPECT_THAT(optimize(wahuha_on_a_line(9), {0.1, 2e-8}).notes,
              testing::ElementsAre(HasSubstr("The start has an alpha_min of 0.333333")));
}

TEST(Optimize, LiftsWahuhaOnALineWithinItsConstraints) {
  const Table table =
      evaluate(optimize(wahuha_on_a_line(9),
                        {.max_residual = 0.08, .shortest_delay_s = 2e-8, .effort = {.rounds = 6}}));
  const std::string& best = table["sequence"].texts[table.rows - 2];
  const Table checked = scores(wahuha_on_a_line(1001), {best});
  EXPECT_GE(at(checked, "alpha_min"), 0.54);
  EXPECT_LE(at(checked, "dipolar_residual_max"), 0.08);
  EXPECT_NEAR(at(table, "alpha_min", table.rows - 2), at(checked, "alpha_min"), 1e-4);
  double total = 0;
  for (const Step& step : read_sequence(best)) {
    if (const auto* delay = std::get_if<Delay>(&step)) {
      EXPECT_GE(delay->seconds, 2e-8);
      total += delay->seconds;
    }
  }
  EXPECT_NEAR(total, 1.5e-6, 1e-18);
}

Experiment unknown_sequence() { return experiment_of(Sequence{}, {{kTau, 1e-7}}, kAc); }

TEST(Search, FindsAPerfectSequenceOfSixFrames) {
  const Table table =
      evaluate(search(unknown_sequence(), {.frames = 6, .keep = 1, .effort = {.rounds = 4}}));
  const Table checked = scores(swept(unknown_sequence(), {{kDetuning, Range{-37e6, 91e6, 997}}}),
                               {table["sequence"].texts[table.rows - 2]});
  EXPECT_NEAR(at(checked, "alpha_min"), 1 / std::numbers::sqrt3, 1e-12);
  EXPECT_LT(at(checked, "dipolar_residual_max"), 1e-12);
}

TEST(Search, OffersNothingThatLeavesAnAcSignalUnflipped) {
  const Table table =
      evaluate(search(unknown_sequence(), {.frames = 4, .keep = 50, .effort = {.rounds = 2}}));
  EXPECT_THAT(table["sequence"].texts, testing::Not(testing::Contains("4tau")));
  // Of all that have an alpha of 1, only a balanced echo keeps it in an ensemble.
  const auto last =
      std::ranges::find(table["source"].texts.rbegin(), table["source"].texts.rend(), "found");
  EXPECT_NEAR(at(table, "alpha_ensemble", table["source"].texts.rend() - last - 1), 1, 1e-9);
  const Table tuned =
      evaluate(optimize(experiment_of("hahn", {{kTau, 1e-7}}, kAc), {.effort = {.rounds = 1}}));
  EXPECT_THAT(tuned["source"].texts, testing::ElementsAre("found", testing::Ne("ramsey")));
}

TEST(Search, FindsTheEchoTrainOfASine) {
  const Experiment experiment =
      experiment_of(Sequence{}, {{kTau, 2.5e-7}, {kFrequency, 2e6}, {kDetuning, 0}});
  const Table table =
      evaluate(search(experiment, {.frames = 4, .keep = 50, .effort = {.rounds = 2}}));
  EXPECT_NEAR(std::ranges::max(table["alpha_min"].numbers), 2 / std::numbers::pi, 1e-12);
}

TEST(Search, RoundsSharedOutAndJoinedGiveWhatOneRunDoes) {
  const auto last_round = [](const Effort& effort) {
    const std::vector<std::string> texts =
        evaluate(search(unknown_sequence(), {5, 30, effort}))["sequence"].texts;
    std::vector<std::string> found(texts.end() - 31, texts.end() - 1);
    std::erase(found, "");
    return found;
  };
  std::vector<std::string> known = last_round({.seed = 3, .rounds = 1, .first_round = 1});
  for (const std::string& text : last_round({.seed = 3, .rounds = 1})) known.push_back(text);
  EXPECT_EQ(last_round({.rounds = 0, .known = known}), last_round({.seed = 3, .rounds = 2}));
}

TEST(Design, RefusesWhatItCannotDo) {
  EXPECT_THAT([] { optimize(wahuha_on_a_line(9), {.shortest_delay_s = 1e-6}); },
              IsRefused("share only"));
  EXPECT_THAT([] { search(unknown_sequence(), {.frames = 97}); }, IsRefused("limit of 96"));
  EXPECT_THAT(
      [] {
        scores(swept(experiment_of("hahn", {}), {{kTau, Range{1, 2, 2}}}), {"hahn"});
      },
      IsRefused("tau_s is swept"));
}

}  // namespace
}  // namespace baht
