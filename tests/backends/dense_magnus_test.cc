#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numbers>

#include "../analysis/experiments.h"
#include "baht/core/analysis/convergence.h"
#include "baht/core/analysis/dynamics.h"
#include "baht/core/analysis/magnus.h"
#include "baht/core/analysis/spectrum.h"

namespace baht {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

Term product(double strength, std::vector<Factor> factors) {
  return {strength, std::move(factors)};
}

Experiment with_system(System system, Experiment experiment) {
  experiment.system = std::move(system);
  return experiment;
}

// A spin ½ whose partner only looks on.
const System kOnlooker{.spins = {{0.5}, {1, false}},
                       .hamiltonian = {{product(5e6, {{1, 2}, {1, 2}})}}};
const System kPair{.spins = {{}, {}}, .hamiltonian = {{{3e4, Dipolar{0, 1}}}}};
const System kTrio{
    .spins = {{}, {}, {}},
    .hamiltonian = {{{3e4, Dipolar{0, 1}}, {-1.7e4, Dipolar{1, 2}}, {8e3, Dipolar{0, 2}}}}};

std::map<std::string, double> products_in(const Table& table, std::size_t count, std::size_t row) {
  std::map<std::string, double> found;
  for (std::size_t n = 1; n <= count; ++n) {
    const std::string& name = table[fmt::format("product_{}", n)].texts.at(row);
    if (!name.empty()) found[name] = at(table, fmt::format("product_{}_hz", n), row);
  }
  return found;
}

void expect_same_terms(const Experiment& bare, const System& system, std::size_t order,
                       double relative) {
  const Table want = evaluate(magnus(bare, {.order = order}));
  const Table got = evaluate(magnus(with_system(system, bare), {.order = order}));
  for (std::size_t m = 0; m < order; ++m) {
    const double size = std::max(at(want, "norm_hz", m), at(want, "norm_hz", m == 0 ? 1 : m - 1));
    for (const char* column : {"x_hz", "y_hz", "z_hz"}) {
      const double off = std::abs(at(got, column, m) - at(want, column, m));
      EXPECT_LE(off, at(got, "error_hz", m) + at(want, "error_hz", m)) << column << m + 1;
      if (size > 0) {
        EXPECT_LE(off, relative * size) << column << m + 1;
      }
    }
  }
}

TEST(DenseMagnus, AgreesWithTheContourAtHighOrderOnLongSequences) {
  const std::initializer_list<std::pair<Parameter, double>> usual = {{kDetuning, 1e6},
                                                                     {kDuration, 1e-6}};
  std::string eight;
  for (int i = 0; i < 8; ++i) eight += "tau 90x tau 90-y 2tau 90y tau 90-x tau ";
  for (const std::string& text : std::vector<std::string>{"wahuha", "(wahuha)*8", eight, "cory48",
                                                          "tau 70@20 2tau 35@100 tau"}) {
    SCOPED_TRACE(text);
    const Experiment experiment =
        text == "(wahuha)*8"
            ? experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 1e-6}, {kRepeats, 8}})
            : experiment_of(text, usual);
    expect_same_terms(experiment, kOnlooker, 32, 1e-9);
  }
  expect_same_terms(
      experiment_of("xy8", {{kDetuning, 1e6}, {kDuration, 1e-6}, {kAngleError, 0.02}}), kOnlooker,
      32, 1e-9);
}

TEST(DenseMagnus, AgreesWithTheContourOnFinitePulsesAndSignals) {
  for (const char* text : {"xy8", "mrev8", "tau 70@20 2tau 35@100 tau"}) {
    SCOPED_TRACE(text);
    expect_same_terms(
        experiment_of(
            text, {{kDetuning, 7e5}, {kTau, 1e-7}, {kRabi, 9e6}, {kEpsilon, 2e5}, {kRepeats, 3}},
            kAc),
        kOnlooker, 12, 1e-9);
  }
}

TEST(DenseMagnus, ABillionRepeatsKeepTheirDigits) {
  for (const double repeats : {1e9, 1e9 + 1}) {
    expect_same_terms(experiment_of("tau 90x 2tau 90y",
                                    {{kDetuning, 1e2}, {kDuration, 1e-3}, {kRepeats, repeats}}),
                      kOnlooker, 2, 1e-9);
  }
}

TEST(DenseMagnus, ErrorsCoverTheDifferenceFromTheContourOnRandomSequences) {
  EXPECT_TRUE(rc::check([] {
    const Experiment bare = [] {
      Experiment drawn = random::experiment(8, 1, 14);
      if (drawn.signal.specified()) drawn.settings[kEpsilon] = 3e5;
      return drawn;
    }();
    const Table want = evaluate(magnus(bare, {.order = 8}));
    const Table got = evaluate(magnus(with_system(kOnlooker, bare), {.order = 8}));
    for (std::size_t m = 0; m < 8; ++m) {
      for (const char* column : {"x_hz", "y_hz", "z_hz"}) {
        RC_ASSERT(std::abs(at(got, column, m) - at(want, column, m)) <=
                  at(got, "error_hz", m) + at(want, "error_hz", m));
      }
    }
  }));
}

// The values are from Cauchy's formula in 60-digit arithmetic.
TEST(DenseMagnus, ADipolarTrioMatchesHighPrecision) {
  const Table table = evaluate(
      magnus(with_system(kTrio, experiment_of("wahuha", {{kDetuning, 2e4}, {kDuration, 2e-5}})),
             {.order = 31}));
  for (const auto& [order, norm_hz] : std::map<std::size_t, double>{{3, 7665.8268168000915},
                                                                    {11, 566.71175901800884},
                                                                    {21, 30.342980859802259},
                                                                    {31, 2.0593981635773313}}) {
    EXPECT_NEAR(at(table, "norm_hz", order - 1), norm_hz, 1e-11 * norm_hz);
    EXPECT_NEAR(at(table, "norm_hz", order - 1), norm_hz, at(table, "error_hz", order - 1));
    EXPECT_EQ(at(table, "norm_hz", order - 2), 0);
  }
}

TEST(DenseMagnus, ProductsShowWhatSurvives) {
  const Table echo =
      evaluate(magnus(with_system(kPair, experiment_of("xy8", {{kDetuning, 1e5}, {kTau, 1e-6}})),
                      {.order = 1, .products = 2}));
  auto found = products_in(echo, 2, 0);
  EXPECT_NEAR(found["z0 z1"], 6e4, 1e-9);
  EXPECT_NEAR(found["x0 x1"] + found["y0 y1"], -3e4, 1e-9);
  EXPECT_NEAR(at(echo, "rest_hz"), 3e4 / 4, 1e-9);
  const Table wahuha =
      evaluate(magnus(with_system(kPair, experiment_of("wahuha", {{kDetuning, 3e4}, {kTau, 1e-6}})),
                      {.order = 1, .products = 8}));
  found = products_in(wahuha, 8, 0);
  EXPECT_EQ(found.size(), 6);
  for (const char* name : {"x0", "y0", "z0", "x1", "y1", "z1"}) EXPECT_NEAR(found[name], 1e4, 1e-9);
  EXPECT_EQ(at(wahuha, "rest_hz"), 0);
}

TEST(DenseMagnus, ProductsGiveBackTheTermsOfAnySpin) {
  const System system{
      .spins = {{1}, {0.5}, {2.5}},
      .hamiltonian = {
          {product(7, {{0, 2}, {0, 2}}), product(-5, {{0, 0}, {1, 1}, {2, 2}, {2, 2}, {2, 2}}),
           product(2, {{0, 0}, {0, 2}, {1, 2}}), product(2, {{0, 2}, {0, 0}, {1, 2}})}}};
  const Table table = evaluate(
      magnus(with_system(system, experiment_of("tau", {{kTau, 1}})), {.order = 1, .products = 5}));
  auto found = products_in(table, 5, 0);
  EXPECT_EQ(found.size(), 3);
  EXPECT_NEAR(found["z0 z0"], 7, 1e-12);
  EXPECT_NEAR(found["x0 y1 z2 z2 z2"], -5, 1e-12);
  EXPECT_NEAR(found["{x0 z0} z1"], 4, 1e-12);
}

TEST(DenseMagnus, OneBareSpinHasProductsToo) {
  const Table table = evaluate(
      magnus(experiment_of("tau", {{kDetuning, -3}, {kTau, 1}}), {.order = 2, .products = 2}));
  EXPECT_THAT(products_in(table, 2, 0), testing::ElementsAre(testing::Pair("z0", -3)));
  EXPECT_TRUE(products_in(table, 2, 1).empty());
}

TEST(DenseMagnus, WhatItCannotDoIsRefusedByName) {
  const Experiment pair = with_system(kPair, experiment_of("wahuha", {{kTau, 1e-6}}));
  EXPECT_THAT([&] { magnus(pair, {.order = 33}); }, IsRefused("limit of 32 with a system"));
  EXPECT_THAT([&] { magnus(pair, {.method = Method::kPermutation}); }, IsRefused("permutation"));
  EXPECT_THAT([&] { magnus(pair, {.method = Method::kContour}); }, IsRefused("contour"));
  EXPECT_THAT([&] { magnus(pair, {.products = 257}); }, IsRefused("products is 257"));
  EXPECT_THAT([&] { magnus(with_system({.spins = {{8}}}, pair), {.products = 1}); },
              IsRefused("spin 0 is 8"));
}

TEST(DenseMagnus, WarnsOnlyPastTheRadius) {
  const auto notes = [](double duration_s) {
    return evaluate(magnus(with_system(
                        kOnlooker,
                        experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, duration_s}}))))
        .notes;
  };
  EXPECT_THAT(notes(1.25e-6), testing::IsEmpty());
  EXPECT_THAT(notes(1.55e-6), testing::ElementsAre(HasSubstr("not known to converge")));
}

TEST(DenseConvergence, FindsWhatTheSpinHalfKernelDoes) {
  const System idle{.spins = {{0.5}, {0.5, false}}};
  for (const char* text : {"ramsey", "hahn", "xy8", "wahuha", "wahuha-echo", "mrev8", "droid60",
                           "tau 70@20 2tau 35@100 tau"}) {
    for (const Signal& signal : {Signal{}, kAc}) {
      SCOPED_TRACE(text);
      const Experiment bare =
          experiment_of(text, {{kDetuning, 1e6}, {kDuration, 1e-6}, {kRepeats, 2}}, signal);
      const Table want = evaluate(convergence(bare));
      const Table got = evaluate(convergence(with_system(idle, bare)));
      EXPECT_EQ(got["symmetry"].texts, want["symmetry"].texts);
      EXPECT_EQ(at(got, "aht_exact"), at(want, "aht_exact"));
      EXPECT_NEAR(at(got, "norm_integral"), pi, 1e-14);
      EXPECT_NEAR(1e-6 / at(got, "radius_s"), 1e-6 / at(want, "radius_s"),
                  0.04e-6 / at(want, "radius_s"));
    }
  }
}

TEST(DenseConvergence, APulseDoesNotEchoADipolarCoupling) {
  const Table table =
      evaluate(convergence(with_system(kPair, experiment_of("hahn", {{kDuration, 1e-6}}))));
  EXPECT_EQ(table["symmetry"].texts[0], "commuting");
  EXPECT_EQ(at(table, "radius_s"), HUGE_VAL);
  EXPECT_NEAR(at(table, "norm_integral"), 2 * pi * 3e4 * 1e-6, 1e-15);
}

TEST(DenseConvergence, FinitePulsesKeepOnlyTheMirror) {
  const Table table = evaluate(
      convergence(with_system(kPair, experiment_of("wahuha", {{kDuration, 1e-5}, {kRabi, 1e6}}))));
  EXPECT_EQ(table["symmetry"].texts[0], "mirror");
  const Table echo = evaluate(
      convergence(with_system(kPair, experiment_of("hahn", {{kDuration, 1e-5}, {kRabi, 1e6}}))));
  EXPECT_EQ(echo["symmetry"].texts[0], "none");
}

TEST(DenseDynamics, AgreesWithTheSpinHalfKernelOnMixedStates) {
  const Experiment bare = swept(experiment_of("tau 70@20 2tau 35@100 tau", {{kDetuning, 1e6}}),
                                {{kDuration, Range{0, 2e-6, 5}}});
  const DynamicsOptions options{.order = {1, 4}, .state = Components{0.3, -0.2, 0.6}};
  const Table want = evaluate(dynamics(bare, options));
  const Table got = evaluate(dynamics(with_system(kOnlooker, bare), options));
  for (const Column& column : want.columns) {
    EXPECT_THAT(got[column.info.name].numbers,
                testing::Pointwise(testing::DoubleNear(1e-11), column.numbers))
        << column.info.name;
  }
}

TEST(DenseDynamics, ADipolarPairBeatsAtOneAndAHalfTimesItsCoupling) {
  const Experiment ramsey =
      swept(with_system(kPair, experiment_of("tau", {})), {{kDuration, Range{0, 1e-3, 257}}});
  const Table table = evaluate(dynamics(ramsey));
  for (std::size_t row = 0; row < table.rows; ++row) {
    EXPECT_NEAR(at(table, "sx", row), std::cos(2 * pi * 4.5e4 * at(table, "duration_s", row)),
                1e-12);
    EXPECT_NEAR(at(table, "fidelity_aht1", row), 1, 1e-12);
  }
  EXPECT_THAT(evaluate(spectrum(ramsey)).notes, testing::Contains(HasSubstr("45 kHz")));
}

}  // namespace
}  // namespace baht
