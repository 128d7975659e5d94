#include "baht/core/analysis/coupling.h"

#include <cmath>
#include <numbers>

#include "tests/analysis/experiments.h"
#include "tests/analysis/oracle.h"
#include "tests/analysis/vector_widths.h"

namespace baht {
namespace {

double distance_to_definition(const Experiment& experiment) {
  const Table table = evaluate(coupling(experiment));
  const auto [x, y, z] = oracle::coupling(experiment);
  return std::hypot(at(table, "ax") - x, at(table, "ay") - y, at(table, "az") - z) +
         std::abs(at(table, "alpha") - std::hypot(x, y, z));
}

using CouplingKernel = EveryVectorWidth;
INSTANTIATE_TEST_SUITE_P(, CouplingKernel, CouplingKernel::targets(), CouplingKernel::name);

TEST_P(CouplingKernel, WahuhaFollowsItsClosedForm) {
  const Table table = evaluate(coupling(
      swept(experiment_of("wahuha", {{kDetuning, 1e6}}), {{kDuration, Range{0, 6e-6, 301}}})));
  for (std::size_t row = 0; row < 301; ++row) {
    const double c = std::cos(std::numbers::pi * 1e6 * at(table, "duration_s", row) / 3);
    EXPECT_NEAR(at(table, "alpha", row), std::sqrt(1 + c * c + c * c * c * c) / 3, 2e-15);
    EXPECT_NEAR(at(table, "alpha_aht", row), 1 / std::sqrt(3), 2e-16);
  }
}

TEST_P(CouplingKernel, RandomSequencesMatchTheDefinition) {
  EXPECT_TRUE(
      rc::check([] { RC_ASSERT(distance_to_definition(random::experiment(40, 2, 7)) < 1e-13); }));
}

TEST_P(CouplingKernel, CommensurateDelaysMatchTheDefinition) {
  EXPECT_TRUE(rc::check([] {
    Sequence steps{Delay{0.5}};
    for (int left = random::whole(0, 70); left > 0; --left) {
      steps.emplace_back(Pulse{random::real(-360, 360), random::real(0, 360)});
      steps.emplace_back(Delay{0.5 * random::whole(0, 3)});
    }
    if (random::whole(0, 1) == 0) steps.emplace_back(Pulse{random::real(0, 360), 10});
    const Experiment experiment =
        experiment_of(steps, {{kDetuning, random::real(-3e7, 3e7)}, {kDuration, 2e-6}},
                      random::whole(0, 1) == 0 ? kAc : Signal{});
    RC_ASSERT(distance_to_definition(experiment) < 2e-14);
  }));
}

TEST_P(CouplingKernel, ManyDistinctPulsesOfFiniteWidthMatchTheDefinition) {
  Sequence steps;
  for (int i = 1; i <= 50; ++i) steps.insert(steps.end(), {Delay{1}, Pulse{7.3 * i, 41.0 * i}});
  steps.insert(steps.begin() + 9,
               {ZRotation{20}, Pulse{-40, 10}, Group{{Pulse{33, 5}, Delay{2}}, 3}});
  for (const Signal& signal : {Signal{}, kAc}) {
    EXPECT_LT(
        distance_to_definition(experiment_of(
            steps, {{kDetuning, 4e6}, {kTau, 3e-8}, {kRabi, 2e7}, {kAngleError, 0.03}}, signal)),
        1e-14);
  }
}

TEST_P(CouplingKernel, AlphaHasTheSameBitsAloneAndBesideOtherPointsAndColumns) {
  const Experiment base = experiment_of("tau 35@10 2tau 90y tau 71x tau 20y 3tau", {{kTau, 1e-7}});
  const Table grid = evaluate(
      coupling(swept(base, {{kRepeats, Range{1, 2, 2}}, {kDetuning, Range{-2e6, 2e6, 41}}})));
  for (std::size_t row = 0; row < 82; ++row) {
    Experiment one = base;
    one.settings[kDetuning] = at(grid, "detuning_hz", row);
    one.settings[kRepeats] = at(grid, "repeats", row);
    EXPECT_EQ(at(evaluate(coupling(one), {.columns = {"alpha"}}), "alpha"), at(grid, "alpha", row));
  }
  EXPECT_EQ(at(grid, "alpha", 20), at(grid, "alpha_aht", 20));
}

TEST_P(CouplingKernel, APointsBitsDoNotDependOnItsPlaceInTheGrid) {
  const Experiment base = experiment_of("tau 35@10 (0.3tau 90y)*3 20ns 180x", {{kTau, 1e-7}}, kAc);
  const Table grid = evaluate(
      coupling(swept(base, {{kDetuning, Range{-2e6, 2e6, 9}}, {kRepeats, Range{1, 5, 5}}})));
  for (std::size_t row = 0; row < 45; ++row) {
    Experiment one = base;
    one.settings[kDetuning] = at(grid, "detuning_hz", row);
    one.settings[kRepeats] = at(grid, "repeats", row);
    const Table alone = evaluate(coupling(one));
    for (const char* name : {"ax", "ay", "az", "alpha_aht"})
      EXPECT_EQ(at(alone, name), at(grid, name, row));
  }
}

TEST_P(CouplingKernel, ABillionRepeatsOfDroidLoseNoDigits) {
  const Table table = evaluate(coupling(
      experiment_of("droid60", {{kDetuning, 1.234e6}, {kTau, 77e-9}, {kRepeats, 1e9}}, kAc)));
  EXPECT_NEAR(at(table, "alpha"), 1 / std::sqrt(3), 1e-13);
}

TEST_P(CouplingKernel, FramesGivenDirectlyMatchTheDefinition) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::frames(20);
    RC_ASSERT(distance_to_definition(experiment) < 1e-13);
    experiment.settings[kEpsilon] = random::real(0.01, 0.5) / *experiment.settings[kDuration];
    RC_ASSERT(distance_to_definition(experiment) < 1e-13);
  }));
}

TEST(Coupling, FramesInHertzNeedNoDetuning) {
  const auto frames = [](double field, bool in_hz) {
    return Sequence{Frame{{0, 0, field}, {0, 3e-7}, {}, in_hz},
                    Frame{{field, 0, 0}, {0, 2e-7}, {}, in_hz}};
  };
  const Table table = evaluate(coupling(experiment_of(frames(2e6, true), {})));
  EXPECT_NEAR(at(table, "ay"),
              oracle::coupling(experiment_of(frames(1, false), {{kDetuning, 2e6}}))[1], 1e-15);
  EXPECT_DOUBLE_EQ(at(table, "alpha_aht"), std::hypot(0.6, 0.4));
  EXPECT_THAT(
      [&] {
        coupling(experiment_of(frames(2e6, true), {{kDetuning, 1}}));
      },
      IsRefused("in Hz"));
}

TEST(Coupling, AFiniteSignalMatchesThePapersProcedure) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(20, 2, 5);
    experiment.settings[kEpsilon] = random::real(0.01, 0.9) / *experiment.settings[kDuration];
    RC_ASSERT(distance_to_definition(experiment) < 1e-12);
  }));
}

TEST(Coupling, ATinySignalGivesTheLimitToFullPrecision) {
  Experiment experiment = experiment_of("mrev8", {{kDetuning, 1e6}, {kDuration, 2e-6}});
  const double limit = oracle::coupling(experiment)[0];
  experiment.settings[kEpsilon] = 1e-9;
  EXPECT_NEAR(at(evaluate(coupling(experiment)), "ax"), limit, 1e-14);
}

TEST(Coupling, FirstOrderTheoryIsTheSameQuantityWithoutDetuning) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(20, 2, 5);
    const double first_order = at(evaluate(coupling(experiment)), "alpha_aht");
    experiment.settings[kDetuning] = 0;
    const auto [x, y, z] = oracle::coupling(experiment);
    RC_ASSERT(std::abs(first_order - std::hypot(x, y, z)) < 1e-14);
  }));
}

TEST(Coupling, ManyDistinctDelaysMatchTheDefinition) {
  EXPECT_LT(
      distance_to_definition(experiment_of("udd-101", {{kDetuning, 3e6}, {kDuration, 1e-5}}, kAc)),
      1e-13);
}

TEST(Coupling, FixedTimesKeepTheirLengthWhenTauFillsTheDuration) {
  EXPECT_LT(distance_to_definition(
                experiment_of("100ns 90x tau 70@30 50ns", {{kDetuning, 2e6}, {kDuration, 1e-6}})),
            1e-14);
}

TEST(Coupling, SignsWeighEachInterval) {
  const Signal signs{.signs = {1, 0, -1}};
  const Table table =
      evaluate(coupling(experiment_of("3tau 360x tau 360x 2tau", {{kTau, 1e-7}}, signs)));
  EXPECT_DOUBLE_EQ(at(table, "az"), 1.0 / 6);
}

TEST(Coupling, RefusesWhatItCannotAnswer) {
  const auto call = [](const Experiment& experiment) { return [=] { coupling(experiment); }; };
  EXPECT_THAT(call(experiment_of("wahuha", {{kDuration, 1e-6}, {kEpsilon, 1e6}})),
              IsRefused("epsilon_hz"));
  EXPECT_THAT(call(experiment_of("wahuha", {{kDuration, -1e-6}})), IsRefused("negative"));
  EXPECT_THAT(call(experiment_of("wahuha", {{kDuration, 1}, {kDetuning, NAN}})),
              IsRefused("finite"));
  EXPECT_THAT(call(experiment_of("wahuha", {})), IsRefused("duration_s or tau_s"));
  EXPECT_THAT(call(experiment_of("wahuha", {{kDuration, 1}, {kTau, 1}})), IsRefused("both"));
  EXPECT_THAT(call(experiment_of("1us 90x tau", {{kDuration, 1e-7}})), IsRefused("at least 1e-06"));
  EXPECT_THAT(call(experiment_of("90x", {})), IsRefused("no delay"));
  EXPECT_THAT(call(experiment_of("hahn", {{kTau, 1}}, {.signs = {1}})), IsRefused("2 intervals"));
  EXPECT_THAT(call(experiment_of("hahn", {{kTau, 1e3}, {kDetuning, 1e12}})), IsRefused("turns"));
}

}  // namespace
}  // namespace baht
