#include "baht/core/analysis/magnus.h"

#include <cmath>

#include "tests/analysis/experiments.h"
#include "tests/analysis/oracle.h"
#include "tests/analysis/vector_widths.h"

namespace baht {
namespace {

// Whether every term is within its own error estimate of the true one, and that estimate is below
// `tolerance` of the largest term nearby.
testing::AssertionResult matches_power_series(const Experiment& experiment, int order,
                                              double tolerance) {
  const Table table = evaluate(magnus(experiment, {.order = 1ULL * order}));
  const auto exact = oracle::magnus(experiment, order);
  for (int m = 0; m < order; ++m) {
    const double error = at(table, "error_hz", m);
    double off = 0;
    for (int k = 0; k < 3; ++k) {
      off = std::max(off, std::abs(at(table, std::string(1, "xyz"[k]) + "_hz", m) - exact[m][k]));
    }
    double nearby = 0;
    for (int n = std::max(m - 2, 0); n < std::min(m + 3, order); ++n) {
      nearby = std::max(nearby, std::hypot(exact[n][0], exact[n][1], exact[n][2]));
    }
    // The oracle's times are long doubles, so what cancels exactly here leaves it a remainder.
    // Without detuning only the rounding of its 100 digits is left.
    const double remainder = 1e-80 + 1e-11 *
                                         std::pow(40 * std::abs(*experiment.settings[kDetuning] *
                                                                *experiment.settings[kDuration]),
                                                  m) /
                                         std::tgamma(m + 1);
    if (off > error + (error == 0 ? remainder : 0) ||
        (tolerance > 0 && error > tolerance * nearby)) {
      return testing::AssertionFailure()
             << "order " << m + 1 << " is off by " << off << " with an estimate of " << error
             << " and a size of " << nearby;
    }
  }
  return testing::AssertionSuccess();
}

using MagnusKernel = EveryVectorWidth;
INSTANTIATE_TEST_SUITE_P(, MagnusKernel, MagnusKernel::targets(), MagnusKernel::name);

TEST_P(MagnusKernel, WahuhaKeepsTenDigitsToOrder64) {
  EXPECT_TRUE(matches_power_series(experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 1.3e-6}}),
                                   64, 1e-9));
}

TEST(Magnus, LongSequencesKeepTheirDigitsAtHighOrder) {
  EXPECT_TRUE(matches_power_series(
      experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 1e-5}, {kRepeats, 8}}), 24, 1e-10));
  EXPECT_TRUE(matches_power_series(
      experiment_of("(tau 91x tau 90y)*9", {{kDetuning, 1e6}, {kDuration, 4e-6}}), 24, 1e-10));
}

TEST(Magnus, RandomSequencesAreWithinTheirErrorEstimates) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(12, 1, 3);
    if (experiment.signal.specified()) experiment.settings[kEpsilon] = random::real(-1e6, 1e6);
    const auto verdict = matches_power_series(experiment, random::whole(1, 10), 0);
    RC_LOG() << verdict.message();
    RC_ASSERT(static_cast<bool>(verdict));
  }));
}

TEST(Magnus, LowOrdersOfLongSequencesKeepTheirDigits) {
  for (const char* name : {"cory48", "br24", "(tau 91x tau 90y)*9 3tau 10x tau"}) {
    const Experiment experiment = experiment_of(name, {{kDetuning, 1e6}, {kDuration, 1e-6}});
    EXPECT_TRUE(matches_power_series(experiment, 6, 1e-11)) << name;
  }
}

TEST(Magnus, LowOrdersThatCancelAreLeftAtTheRoundingOfTheDetuning) {
  const Experiment experiment = experiment_of("yxx48", {{kDetuning, 1e6}, {kDuration, 1e-6}});
  EXPECT_TRUE(matches_power_series(experiment, 6, 0));
  EXPECT_THAT(evaluate(magnus(experiment, {.order = 6}))["error_hz"].numbers,
              testing::Each(testing::Lt(1e-13 * 1e6)));
}

TEST(Magnus, LowOrdersWarnExactlyWhereTheContourDoes) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(30, 1, 1);
    if (experiment.signal.specified()) experiment.settings[kEpsilon] = random::real(-1e6, 1e6);
    RC_ASSERT(evaluate(magnus(experiment)).notes ==
              evaluate(magnus(experiment, {.method = Method::kContour})).notes);
  }));
}

TEST(Magnus, WahuhaStartsWithAThirdOfTheDetuningOnEachAxis) {
  const Table table =
      evaluate(magnus(experiment_of("wahuha", {{kDetuning, 3e6}, {kDuration, 1e-6}}),
                      {.order = 2, .matrices = true}));
  for (const char* name : {"x_hz", "y_hz", "z_hz"}) {
    EXPECT_NEAR(at(table, name), 1e6, 1e-8);
    EXPECT_EQ(at(table, name, 1), 0);
  }
  EXPECT_NEAR(at(table, "norm_hz"), std::sqrt(3) * 5e5, 1e-8);
  const std::vector<double>& matrix = table["matrix_hz"].numbers;
  EXPECT_THAT(
      std::vector(matrix.begin(), matrix.begin() + 8),
      testing::Pointwise(testing::DoubleNear(1e-8), {5e5, 0.0, 5e5, -5e5, 5e5, 5e5, -5e5, 0.0}));
}

TEST(Magnus, EchoesCancelEveryOrder) {
  for (const char* name : {"xy8", "droid60", "wahuha-echo", "hahn"}) {
    const Table table = evaluate(
        magnus(experiment_of(name, {{kDetuning, 1e6}, {kDuration, 1e-3}, {kRepeats, 1001}}),
               {.order = 64}));
    EXPECT_THAT(table["norm_hz"].numbers, testing::Each(0.0)) << name;
  }
}

TEST(Magnus, RepeatingAClosedCycleLeavesItsTermsAlone) {
  const auto terms = [](double repeats) {
    return evaluate(
        magnus(experiment_of("mrev8", {{kDetuning, 1e6}, {kTau, 1e-7}, {kRepeats, repeats}}),
               {.order = 20}));
  };
  const auto exact = oracle::magnus(experiment_of("mrev8", {{kDetuning, 1e6}, {kTau, 1e-7}}), 20);
  const Table table = terms(1e9);
  for (std::size_t m = 0; m < 20; ++m) EXPECT_NEAR(at(table, "z_hz", m), exact[m][2], 1e-8);
}

TEST(Magnus, ACycleThatNeverClosesCanBeRepeated) {
  EXPECT_TRUE(matches_power_series(
      experiment_of("tau 100@20 2tau 37y", {{kDetuning, 1e6}, {kDuration, 2e-6}, {kRepeats, 45}}),
      12, 1e-9));
}

TEST(Magnus, TheTwoMethodsAgreeWithinTheirErrors) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment =
        random::whole(0, 1) == 0 ? random::experiment(12, 1, 3) : random::frames(8);
    if (experiment.signal.specified()) experiment.settings[kEpsilon] = random::real(-1e6, 1e6);
    const Table contour = evaluate(magnus(experiment, {.order = 7}));
    const Table permutation =
        evaluate(magnus(experiment, {.order = 7, .method = Method::kPermutation}));
    for (std::size_t m = 0; m < 7; ++m) {
      for (const char* name : {"x_hz", "y_hz", "z_hz"}) {
        RC_ASSERT(std::abs(at(contour, name, m) - at(permutation, name, m)) <=
                  at(contour, "error_hz", m) + at(permutation, "error_hz", m));
      }
    }
  }));
}

TEST(Magnus, PermutationsGiveThePowerSeries) {
  const Experiment experiment =
      experiment_of("tau 47@320 2tau 237@297 tau", {{kDetuning, 1e6}, {kDuration, 1e-6}});
  const Table table = evaluate(magnus(experiment, {.order = 7, .method = Method::kPermutation}));
  const auto exact = oracle::magnus(experiment, 7);
  for (std::size_t m = 0; m < 7; ++m) EXPECT_NEAR(at(table, "y_hz", m), exact[m][1], 1e-9);
}

TEST(Magnus, PermutationsAreRefusedWhereTheyWouldTakeTooLong) {
  const Experiment droid = experiment_of("droid60", {{kTau, 1e-7}, {kRepeats, 1e6}});
  EXPECT_THAT([&] { magnus(droid, {.order = 8, .method = Method::kPermutation}); },
              IsRefused("limit of 7"));
  EXPECT_THAT([&] { magnus(droid, {.order = 5, .method = Method::kPermutation}); },
              IsRefused("would take"));
}

TEST(Magnus, WarnsOnlyPastTheTrueRadius) {
  const auto notes = [](double duration_s) {
    return evaluate(magnus(experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, duration_s}})))
        .notes;
  };
  EXPECT_THAT(notes(1.39e-6), testing::IsEmpty());
  EXPECT_THAT(notes(1.40e-6),
              testing::ElementsAre(testing::HasSubstr("diverges past a duration of 1.391 µs")));
}

TEST(Magnus, RefusesWhatItCannotAnswer) {
  const Experiment wahuha = experiment_of("wahuha", {{kDetuning, 1e9}, {kDuration, 1}});
  EXPECT_THAT([&] { magnus(wahuha, {.order = 65}); }, IsRefused("order is 65"));
  EXPECT_THAT([&] { magnus(wahuha, {.order = 0}); }, IsRefused("order is 0"));
  EXPECT_THAT([&] { evaluate(magnus(wahuha, {.order = 64})); }, IsRefused("too large"));
  EXPECT_THAT([] { magnus(experiment_of("hahn", {{kTau, 1}}, kAc)); }, IsRefused("epsilon_hz"));
  EXPECT_THAT(
      [] {
        magnus(experiment_of("tau (tau 9x)*1000000", {{kTau, 1}}));
      },
      IsRefused("limit"));
}

}  // namespace
}  // namespace baht
