#include "baht/core/analysis/response.h"

#include <cmath>
#include <numbers>

#include "baht/core/analysis/coupling.h"
#include "tests/analysis/experiments.h"

namespace baht {
namespace {

using std::numbers::pi;

TEST(Response, RamseysFilterIsASincSquaredAtAnyDetuning) {
  const Table table = evaluate(response(
      swept(experiment_of("1.2us", {{kDetuning, 3.3e6}}), {{kFrequency, Range{1e3, 2e7, 300}}})));
  for (std::size_t row = 0; row < 300; ++row) {
    const double x = pi * at(table, "frequency_hz", row) * 1.2e-6;
    EXPECT_NEAR(at(table, "alpha", row), std::abs(std::sin(x) / x), 1e-14);
    EXPECT_NEAR(at(table, "filter_s2", row), std::pow(1.2e-6 * std::sin(x) / x, 2), 1e-26);
    EXPECT_NEAR(at(table, "filter_aht_s2", row), at(table, "filter_s2", row), 1e-26);
  }
}

TEST(Response, Xy8PassesTwoOverPiOfASineAtItsResonance) {
  const Table table = evaluate(
      response(experiment_of("xy8", {{kTau, 250e-9}, {kRepeats, 100}, {kFrequency, 2e6}})));
  EXPECT_NEAR(at(table, "alpha"), 2 / pi, 1e-12);
  EXPECT_NEAR(at(table, "alpha_aht"), 2 / pi, 1e-12);
}

TEST(Response, ADriveIsFiniteOnItsOwnResonance) {
  // Sz turns in the yz plane, so over whole turns c = (0, ±i, 1)/2.
  const Table table = evaluate(response(experiment_of("720x", {{kRabi, 5e6}, {kFrequency, 5e6}})));
  EXPECT_NEAR(at(table, "alpha"), 0.5, 1e-14);
  EXPECT_NEAR(at(table, "filter_s2"), 400e-9 * 400e-9 / 2, 1e-27);
}

TEST(Response, AtZeroFrequencyIsTheDcCoupling) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(30, 2, 5);
    experiment.signal = {};
    if (random::whole(0, 1) == 0) {
      experiment.settings[kDuration].reset();
      experiment.settings[kTau] = 50e-9;
      experiment.settings[kRabi] = random::real(5e6, 5e7);
    }
    const Table dc = evaluate(coupling(experiment));
    experiment.settings[kFrequency] = 0;
    const Table sine = evaluate(response(experiment));
    RC_ASSERT(std::abs(at(sine, "alpha") - at(dc, "alpha")) < 1e-12);
    RC_ASSERT(std::abs(at(sine, "alpha_aht") - at(dc, "alpha_aht")) < 1e-12);
  }));
}

TEST(Response, RefusesWhatItCannotUse) {
  const auto run = [](const Experiment& experiment) { return [=] { response(experiment); }; };
  EXPECT_THAT(run(experiment_of("1us", {})), IsRefused("frequency_hz is missing"));
  EXPECT_THAT(run(experiment_of("1us", {{kFrequency, 1}}, kAc)), IsRefused("signal"));
  EXPECT_THAT(run(experiment_of("1us", {{kFrequency, 1}, {kEpsilon, 1}})), IsRefused("epsilon_hz"));
}

}  // namespace
}  // namespace baht
