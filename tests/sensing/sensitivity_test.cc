#include "baht/core/analysis/sensitivity.h"

#include <cmath>
#include <numbers>

#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/response.h"
#include "tests/analysis/experiments.h"
#include "tests/sensing/bloch_equations.h"
#include "tests/sensing/systems.h"

namespace baht {
namespace {

using std::numbers::ln2;
using std::numbers::pi;

const SensitivityOptions kCauchy{.ensemble = {.lineshape = Lineshape::kLorentzian}};

double gaussian_decay(double width, double lag) {
  return std::exp(-std::pow(pi * width * lag, 2) / (4 * ln2));
}

TEST(Sensitivity, RamseyDecaysAsTheLinesCharacteristicFunction) {
  const Experiment ramsey =
      swept(experiment_of("tau", {{kDetuning, 4e5}}),
            {{kLinewidth, std::vector<double>{0, 1e-3, 30, 3e5, 5.7e6, 5.8e6, 3e9}},
             {kDuration, std::vector<double>{0, 1e-6}}});
  const Table normal = evaluate(sensitivity(ramsey));
  const Table cauchy = evaluate(sensitivity(ramsey, kCauchy));
  for (std::size_t row = 0; row < normal.rows; ++row) {
    const double width = at(normal, "linewidth_hz", row);
    const double t = at(normal, "duration_s", row);
    EXPECT_NEAR(at(normal, "alpha_ensemble", row), gaussian_decay(width, t), 1e-11) << row;
    EXPECT_NEAR(at(cauchy, "alpha_ensemble", row), std::exp(-pi * width * t),
                at(cauchy, "alpha_error", row))
        << row;
    EXPECT_LE(at(cauchy, "alpha_error", row), 2e-8) << row;
    EXPECT_NEAR(at(cauchy, "alpha_aht", row), 1, 1e-15);
  }
}

TEST(Sensitivity, ANearlyPerfectEchoKeepsTheDecayOfItsShortLag) {
  for (const char* sequence : {"1us 180x 1.0001us", "1us 180x 1.01us", "1us 180x 1.41421356us"}) {
    const Table table =
        evaluate(sensitivity(experiment_of(sequence, {{kLinewidth, 1e6}}, kAc), kCauchy));
    EXPECT_NEAR(at(table, "alpha_ensemble"), std::exp(-pi * 1e6 * (at(table, "duration_s") - 2e-6)),
                1e-8)
        << sequence;
  }
}

TEST(Sensitivity, HyperfineLinesBeat) {
  const Table table = evaluate(sensitivity(experiment_of("300ns", {{kLinewidth, 2e5}}),
                                           {.ensemble = {.lines_hz = {-2.16e6, 0, 2.16e6}}}));
  const double beat = (1 + 2 * std::cos(2 * pi * 2.16e6 * 3e-7)) / 3;
  EXPECT_NEAR(at(table, "alpha_ensemble"), std::abs(beat) * gaussian_decay(2e5, 3e-7), 1e-11);
}

TEST(Sensitivity, ASpreadOfDrivesDampsRabiOscillations) {
  const Table table = evaluate(sensitivity(
      experiment_of("(90x)*40 1us", {}),
      {.ensemble = {.drive_spread = 0.05}, .fringe = {Components{0, 0, 1}, {0, 0, 2}}}));
  EXPECT_NEAR(at(table, "fringe"), gaussian_decay(0.05, 10), 1e-11);
}

TEST(Sensitivity, WithNoSpreadAlphaIsThatOfOneSpin) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(20, 2, 4);
    const auto ensemble = [&] { return at(evaluate(sensitivity(experiment)), "alpha_ensemble"); };
    RC_ASSERT(std::abs(ensemble() - at(evaluate(coupling(experiment)), "alpha")) < 1e-12);
    experiment.signal = {};
    experiment.settings[kFrequency] = random::real(0, 3e6);
    RC_ASSERT(std::abs(ensemble() - at(evaluate(response(experiment)), "alpha")) < 1e-12);
  }));
}

Experiment finite_pulses_on_a_line() {
  return experiment_of(bloch_equations::kSequence,
                       {{kRabi, bloch_equations::kRabiHz}, {kDetuning, 1e6}, {kLinewidth, 3e6}},
                       kAc);
}

TEST(Sensitivity, FinitePulsesOnAGaussianLineMatchTheBlochEquations) {
  const Table table =
      evaluate(sensitivity(finite_pulses_on_a_line(), {.ensemble = {.drive_spread = 0.2}}));
  const bloch_equations::MeanFringe mean = bloch_equations::gaussian_mean(1e6, 3e6, 0.2);
  EXPECT_NEAR(at(table, "fringe"), mean.fringe, 1e-10);
  EXPECT_NEAR(at(table, "slope_per_hz"), mean.slope_per_hz, 2e-16);
}

TEST(Sensitivity, FinitePulsesOnALorentzianLineMatchTheBlochEquations) {
  // Far out the spins only precess, so the wings past the range hold weight but add nothing.
  double fringe = 0;
  for (int k = -20'000; k <= 20'000; ++k) {
    const double x = (k * 2.5e5 - 1e6) / 1.5e6;
    fringe += static_cast<double>(bloch_equations::fringe(k * 2.5e5, 0)) * 2.5e5 /
              (pi * 1.5e6 * (1 + x * x));
  }
  EXPECT_NEAR(at(evaluate(sensitivity(finite_pulses_on_a_line(), kCauchy)), "fringe"), fringe,
              3e-8);
}

TEST(SensitivityOfASystem, RamseyBeatsWithANucleusAndDecaysWithTheLine) {
  Experiment ramsey = experiment_of("700ns", {{kDetuning, 3e5}, {kLinewidth, 4e5}});
  ramsey.system = with_nitrogen(-2.16e6);
  const double beat = (1 + 2 * std::cos(2 * pi * 2.16e6 * 7e-7)) / 3;
  const auto expect_envelope = [&](const SensitivityOptions& options, double decay,
                                   double tolerance) {
    const Table table = evaluate(sensitivity(ramsey, options));
    EXPECT_NEAR(at(table, "alpha_ensemble"), std::abs(beat) * decay, tolerance);
    EXPECT_NEAR(at(table, "fringe"), beat * decay * std::sin(2 * pi * 0.21), tolerance);
  };
  expect_envelope({}, gaussian_decay(4e5, 7e-7), 1e-11);
  expect_envelope(kCauchy, std::exp(-pi * 0.28), 1e-8);
}

TEST(SensitivityOfASystem, AnEchoRefocusesTheLineButNotADipolarPair) {
  // The pair's two transitions lie 3/2 of its strength to either side of the detuning.
  const auto alpha = [](const char* sequence, const Signal& signal) {
    Experiment experiment = experiment_of(sequence, {{kDetuning, 2e5}, {kLinewidth, 3e5}}, signal);
    experiment.system = {.spins = {{}, {}}, .hamiltonian = {{{5e4, Dipolar{0, 1}}}}};
    return at(evaluate(sensitivity(experiment)), "alpha_ensemble");
  };
  const double doublet = std::cos(3 * pi * 5e4 * 2e-6);
  EXPECT_NEAR(alpha("2us", {}), doublet * gaussian_decay(3e5, 2e-6), 1e-11);
  EXPECT_NEAR(alpha("1us 180x 1us", kAc), doublet, 1e-11);
}

/// Mims's formula for the envelope of a two-pulse echo.
TEST(SensitivityOfASystem, AnEchoKeepsItsNuclearModulationAtAnyLinewidth) {
  constexpr double kLarmor = 4e5, kAlong = 3e5, kAcross = 2e5, kHalf = 1.1e-6;
  Experiment echo = swept(experiment_of("1.1us 180x 1.1us", {}, kAc),
                          {{kLinewidth, std::vector<double>{0, 1e5, 2e6}}});
  echo.system = {.spins = {{}, {.driven = false}},
                 .hamiltonian = {{term_of(kLarmor, "z1"), term_of(kAlong, "z0 z1"),
                                  term_of(kAcross, "z0 x1")}}};
  const double up = std::hypot(kLarmor + kAlong / 2, kAcross / 2);
  const double down = std::hypot(kLarmor - kAlong / 2, kAcross / 2);
  const double amplitude =
      kAcross * kLarmor / (up * down) * std::sin(pi * up * kHalf) * std::sin(pi * down * kHalf);
  const Table table = evaluate(sensitivity(echo));
  for (std::size_t row = 0; row < 3; ++row) {
    EXPECT_NEAR(at(table, "alpha_ensemble", row), 1 - 2 * amplitude * amplitude, 1e-11) << row;
  }
}

TEST(SensitivityOfASystem, FinitePulsesMatchTheBlochEquationsOfEachHyperfineLine) {
  Experiment experiment = finite_pulses_on_a_line();
  experiment.system = with_nitrogen(-2.16e6);
  const Table table = evaluate(sensitivity(experiment, {.ensemble = {.drive_spread = 0.2}}));
  bloch_equations::MeanFringe mean;
  for (const int m : {-1, 0, 1}) {
    const auto line = bloch_equations::gaussian_mean(1e6 - 2.16e6 * m, 3e6, 0.2);
    mean = {mean.fringe + line.fringe / 3, mean.slope_per_hz + line.slope_per_hz / 3};
  }
  EXPECT_NEAR(at(table, "fringe"), mean.fringe, 1e-10);
  EXPECT_NEAR(at(table, "slope_per_hz"), mean.slope_per_hz, 2e-16);
}

TEST(Sensitivity, RamseysFringeSlopeAndShotNoiseFollowTheirFormulas) {
  SensitivityOptions options = kCauchy;
  options.detection = {2e10, 4e-6, 2, 0.03, 100, 3e-6};
  const Table table =
      evaluate(sensitivity(experiment_of("1us", {{kDetuning, 1e5}, {kLinewidth, 2e5}}), options));
  const double decay = std::exp(-pi * 0.2);
  EXPECT_NEAR(at(table, "fringe"), decay * std::sin(0.2 * pi), 1e-9);
  EXPECT_NEAR(at(table, "slope_per_hz"), 2e-6 * pi * decay * std::cos(0.2 * pi), 1e-14);
  const double promised = std::exp(1.0 / 16) * 2e-3 / (2 * pi * 2e10 * 1e-6 * 0.03 * 10);
  EXPECT_NEAR(at(table, "sensitivity_aht_t_per_rthz") / promised, 1, 1e-14);
  EXPECT_NEAR(at(table, "sensitivity_t_per_rthz") / promised, 1 / decay, 1e-8);
}

TEST(Sensitivity, IsInfiniteWhereNothingCanBeMeasured) {
  for (const Experiment& experiment :
       {experiment_of("tau", {{kDuration, 0}}), experiment_of("1us", {{kLinewidth, 1e8}}),
        experiment_of("1us 180x 1us", {{kDetuning, 1e5}})}) {
    EXPECT_EQ(at(evaluate(sensitivity(experiment)), "sensitivity_t_per_rthz"), INFINITY);
  }
}

TEST(Sensitivity, APointsBitsDoNotDependOnItsPlaceInTheGrid) {
  Experiment experiment = experiment_of("wahuha", {{kDetuning, 1e6}, {kLinewidth, 2e5}});
  const Table grid =
      evaluate(sensitivity(swept(experiment, {{kDuration, Range{1e-6, 5e-6, 9}}}), kCauchy));
  experiment.settings[kDuration] = at(grid, "duration_s", 5);
  EXPECT_EQ(at(evaluate(sensitivity(experiment, kCauchy)), "alpha_ensemble"),
            at(grid, "alpha_ensemble", 5));
}

TEST(Sensitivity, RefusesBadFieldsByName) {
  const auto run = [](const SensitivityOptions& options, double width = 0) {
    return [=] { sensitivity(experiment_of("1s", {{kLinewidth, width}}), options); };
  };
  EXPECT_THAT(run({}, 1e9), IsRefused("linewidth_hz is 1e+09"));
  EXPECT_THAT(run(kCauchy, 1e9), IsRefused("linewidth_hz is 1e+09"));
  EXPECT_THAT(run({.ensemble = {.drive_spread = 5}}), IsRefused("drive_spread is 5"));
  EXPECT_THAT(run({.ensemble = {.lines_hz = {0, NAN}}}), IsRefused("lines_hz[1]"));
  EXPECT_THAT(run({.detection = {.gamma_hz_per_t = 0}}), IsRefused("gamma_hz_per_t is 0"));
  EXPECT_THAT(run({.detection = {.decay_exponent = 2}}), IsRefused("without decay_s"));
  EXPECT_THAT(run({.detection = {.contrast = 3}}), IsRefused("contrast is 3"));
  EXPECT_THAT(run({.detection = {.photons = 0}}), IsRefused("photons is 0"));
  EXPECT_THAT(run({.fringe = {.readout = {0, 0, 0}}}), IsRefused("readout has length 0"));
}

}  // namespace
}  // namespace baht
