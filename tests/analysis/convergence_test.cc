#include "baht/core/analysis/convergence.h"

#include <cmath>
#include <numbers>
#include <random>

#include "baht/core/analysis/magnus.h"
#include "tests/analysis/experiments.h"

namespace baht {
namespace {

using testing::ElementsAre;

TEST(Convergence, TheBoundsEndAtAThirdOfATurnAndAtOne) {
  const Table table = evaluate(
      convergence(swept(experiment_of("wahuha", {{kDetuning, -1e6}}),
                        {{kDuration, std::vector{0.345e-6, 0.347e-6, 0.999e-6, 1.001e-6}}})));
  EXPECT_DOUBLE_EQ(at(table, "norm_integral"), 0.345 * std::numbers::pi);
  EXPECT_THAT(table["within_paper_bound"].numbers, ElementsAre(1, 0, 0, 0));
  EXPECT_THAT(table["within_pi_bound"].numbers, ElementsAre(1, 1, 1, 0));
}

Table examine(std::string_view sequence, const Signal& signal = {}, double repeats = 1) {
  return evaluate(convergence(
      experiment_of(sequence, {{kDetuning, 1e6}, {kDuration, 2e-6}, {kRepeats, repeats}}, signal),
      {.verdict = true}));
}

std::string symmetry(std::string_view sequence, double repeats = 1) {
  return examine(sequence, {}, repeats)["symmetry"].texts[0];
}

TEST(Convergence, WahuhaStopsAtItsKnownRadiusTimesTheRepeats) {
  EXPECT_NEAR(at(examine("wahuha"), "radius_s"), 1.391008843e-6, 1e-15);
  EXPECT_NEAR(at(examine("wahuha", {}, 1e9), "radius_s"), 1391.008843, 1e-6);
  EXPECT_EQ(examine("wahuha")["radius_kind"].texts[0], "exact");
}

TEST(Convergence, FindsEachSymmetryWhereItHolds) {
  EXPECT_EQ(symmetry("ramsey"), "commuting+mirror");
  EXPECT_EQ(symmetry("xy8"), "commuting+rapid-echo+nested-echo+mirror");
  EXPECT_EQ(symmetry("wahuha"), "mirror");
  EXPECT_EQ(symmetry("wahuha", 1e9), "mirror");
  EXPECT_EQ(symmetry("wahuha-echo"), "nested-echo");
  EXPECT_EQ(symmetry("droid60", 1e6), "rapid-echo+nested-echo");
  EXPECT_EQ(symmetry("tau 90x 2tau 90y 3tau"), "none");
  EXPECT_EQ(symmetry("tau 180x 2tau"), "commuting");
  EXPECT_EQ(symmetry("tau 37z", 1e9), "commuting+mirror");
}

TEST(Convergence, AnEchoMayBeShiftedOrSplit) {
  EXPECT_EQ(symmetry("tau 90x 2tau 180x 2tau 90-x tau"), "rapid-echo+nested-echo");
  EXPECT_EQ(symmetry("tau 180x 3tau 180x 2tau 90x tau 180x tau"), "rapid-echo+nested-echo");
  EXPECT_EQ(symmetry("4tau 180x tau 180x 2tau 180x 4tau 180x tau 180x 2tau"),
            "commuting+nested-echo");
}

TEST(Convergence, FirstOrderTheoryIsExactForOneSignalAndNotAnother) {
  EXPECT_EQ(at(examine("wahuha-echo"), "aht_exact"), 1);
  EXPECT_EQ(at(examine("wahuha-echo", kAc), "aht_exact"), 0);
  EXPECT_EQ(at(examine("droid60", kAc, 1e9), "aht_exact"), 1);
}

TEST(Convergence, ASignalAcrossCommutingFramesIsNotExact) {
  const Sequence frames = {Frame{{0, 0, 1}, {1}, Components{1, 0, 0}}};
  EXPECT_EQ(at(evaluate(convergence(experiment_of(frames, {{kTau, 1e-6}}))), "aht_exact"), 0);
}

TEST(Convergence, TheVerdictAnswersBothQuestions) {
  EXPECT_EQ(examine("wahuha")["verdict"].texts[0],
            "The Magnus series diverges past a duration of 1.391 µs, so more orders will not help. "
            "First-order theory gives alpha = 0.577 where the exact value is 0.382, so it is 51% "
            "too high.");
}

TEST(Convergence, FindsTheSingularityOfANearlyPerfectEcho) {
  // Here cos θ = 1 − 2 sin²(δ/2) sin²(λ/2), so θ = π where sin(λ/2) = 1 / sin(δ/2).
  const double height = std::acosh(1 / std::sin(0.9 * std::numbers::pi / 180));
  const Table hahn = examine("tau 181.8x tau");
  EXPECT_NEAR(at(hahn, "radius_s"), 1e-6 * std::hypot(1, 2 * height / std::numbers::pi), 1e-15);
  const Table xy8 = examine(
      "0.5tau 181.8x tau 181.8y tau 181.8x tau 181.8y tau 181.8y tau 181.8x tau 181.8y tau 181.8x "
      "0.5tau");
  EXPECT_EQ(xy8["radius_kind"].texts[0], "exact");
}

// The radius that the terms near order 40 suggest. The largest of four neighbours stands for each
// end, since the terms oscillate.
double radius_from_growth(Experiment experiment, double radius_s) {
  experiment.settings[kDuration] = radius_s;
  const std::vector<double> norms = evaluate(magnus(experiment, {.order = 48}))["norm_hz"].numbers;
  const auto around = [&](int m) { return *std::max_element(&norms[m - 4], &norms[m + 3]); };
  return radius_s * std::pow(around(28) / around(44), 1.0 / 16);
}

TEST(Convergence, TheRadiusIsOutsideThePiBoundAndMatchesTheGrowthOfTheTerms) {
  std::mt19937 generator(7);
  const auto below = [&](unsigned end) { return static_cast<double>(generator() % end); };
  int finite = 0;
  for (int trial = 0; trial < 600; ++trial) {
    Sequence steps = {Delay{1}};
    for (double left = 2 + below(20); left > 0; --left) {
      const double error = trial % 3 == 1 ? 1.02 : 1;
      steps.emplace_back(trial % 3 == 0 ? Pulse{below(360), below(360)}
                                        : Pulse{error * 90 * (1 + below(2)), 90 * below(4)});
      steps.emplace_back(Delay{trial % 3 == 0 ? (1 + below(300)) / 100 : 1 + below(2)});
    }
    const Experiment experiment = experiment_of(
        steps,
        {{kDetuning, 1e6}, {kDuration, 1e-6}, {kRepeats, trial % 2 == 0 ? 1 : 2 + below(30)}});
    SCOPED_TRACE(rc::toString(experiment));
    const Table table = evaluate(convergence(experiment));
    const double radius_s = at(table, "radius_s");
    EXPECT_GE(radius_s, 1e-6 * (1 - 1e-12));
    EXPECT_EQ(table["radius_kind"].texts[0], "exact");
    if (std::isinf(radius_s)) continue;
    ++finite;
    EXPECT_NEAR(radius_from_growth(experiment, radius_s) / radius_s, 1, 0.25);
  }
  EXPECT_GT(finite, 500);
}

}  // namespace
}  // namespace baht
