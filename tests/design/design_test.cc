#include <cmath>
#include <numbers>

#include "baht/core/analysis/coupling.h"
#include "baht/core/design/course.h"
#include "baht/core/design/optimize.h"
#include "baht/core/design/search.h"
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

TEST(Score, AFinitePulseHasTheResidualOfManySmallSteps) {
  const auto residual = [](const std::string& text) {
    return at(scores(experiment_of("ramsey", {{kDetuning, 3e6}}), {text}), "dipolar_residual_max");
  };
  EXPECT_NEAR(residual("30ns 100ns~4MHz@20"), residual("30ns (0.005ns 0.0144@20 0.005ns)*10000"),
              1e-7);
}

TEST(Optimize, GradientsMatchDifferences) {
  const design::Course course(read_sequence("tau 70@10 2tau 40z 180y 90x 1.5tau -120@50 tau"), kAc,
                              1e-6);
  const design::Course steady(read_sequence("tau 70@10 2tau 90x tau"), {}, 1e-6);
  for (const design::Course* tried : {&course, &steady}) {
    for (const double rabi_hz : {8e6, HUGE_VAL}) {
      const design::Condition condition{1.3e6, 0.04, rabi_hz};
      std::vector<design::Squares> gradient(tried->start().size());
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
  using Timed = design::Course::Timed;
  const Sequence steps = read_sequence("90x tau 40z tau 180y 90x 2tau -120@50 tau");
  for (const Signal& signal : {Signal{}, kAc, Signal{.signs = {1, 0, -1}}}) {
    for (const Timed timed : {Timed::kWhole, Timed::kDelays}) {
      const design::Course course(steps, signal, 1e-6, timed);
      const auto time = timed == Timed::kWhole ? std::pair(kDuration, 1e-6) : std::pair(kTau, 2e-7);
      const Experiment same =
          experiment_of(steps, {time, {kDetuning, 1.3e6}, {kRabi, 8e6}}, signal);
      EXPECT_NEAR(std::sqrt(course.at(course.start(), {1.3e6, 0, 8e6}).alpha),
                  at(evaluate(coupling(same)), "alpha"), 1e-13);
    }
  }
}

TEST(Optimize, SaysHowToKeepGapsPlayable) {
  using testing::HasSubstr;
  EXPECT_THAT(optimize(wahuha_on_a_line(9), {.max_residual = 0.1}).notes,
              testing::ElementsAre(testing::AllOf(HasSubstr("2 ps"), HasSubstr("shortest delay"))));
  EXPECT_THAT(optimize(wahuha_on_a_line(9), {0.1, 2e-8}).notes, testing::IsEmpty());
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
