#include "baht/core/analysis/sensitivity.h"

#include <cmath>
#include <numbers>

#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/response.h"
#include "tests/analysis/experiments.h"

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

/// Each spin of the ensemble is a point of a sweep, and the mean is taken here.
TEST(Sensitivity, FinitePulsesMatchAMeanOverSingleSpins) {
  const Experiment one = experiment_of("80ns 90x 130ns 170@40 50ns", {{kRabi, 8e6}}, kAc);
  Experiment all = one;
  all.settings[kDetuning] = 1e6;
  all.settings[kLinewidth] = 3e6;
  const auto expect_mean = [&](const SensitivityOptions& options, const std::vector<Axis>& axes,
                               double tolerance, const auto& density) {
    const Table spins = evaluate(sensitivity(swept(one, axes)));
    const Table mean = evaluate(sensitivity(all, options));
    for (const auto& [name, scale] : {std::pair{"fringe", 1.0}, {"slope_per_hz", 2e-6}}) {
      double sum = 0;
      double total = 0;
      for (std::size_t row = 0; row < spins.rows; ++row) {
        sum += density(spins, row) * at(spins, name, row);
        total += density(spins, row);
      }
      EXPECT_NEAR(at(mean, name), sum / total, tolerance * scale) << name;
    }
  };
  expect_mean({.ensemble = {.drive_spread = 0.2}},
              {{kDetuning, Range{-11e6, 13e6, 81}}, {kAngleError, Range{-0.8, 0.8, 41}}}, 1e-10,
              [](const Table& spins, std::size_t row) {
                return std::exp2(-4 * std::pow((at(spins, "detuning_hz", row) - 1e6) / 3e6, 2) -
                                 4 * std::pow(at(spins, "angle_error", row) / 0.2, 2));
              });
  // Far out the spins only precess, so the wings past the range hold weight but add nothing.
  const Table spins = evaluate(sensitivity(swept(one, {{kDetuning, Range{-5e9, 5e9, 40'001}}})));
  double fringe = 0;
  for (std::size_t row = 0; row < spins.rows; ++row) {
    const double x = (at(spins, "detuning_hz", row) - 1e6) / 1.5e6;
    fringe += at(spins, "fringe", row) * 2.5e5 / (pi * 1.5e6 * (1 + x * x));
  }
  EXPECT_NEAR(at(evaluate(sensitivity(all, kCauchy)), "fringe"), fringe, 3e-8);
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
