#include "baht/core/analysis/coherence.h"

#include <cmath>
#include <complex>
#include <numbers>

#include "tests/analysis/experiments.h"
#include "tests/sensing/systems.h"

namespace baht {
namespace {

using std::numbers::pi;

/// Checks exp(−decay), and that the stated error is small and covers the real one.
void expect_decay(const Experiment& experiment, const Noise& noise, double decay) {
  const Table table = evaluate(coherence(experiment, noise));
  EXPECT_NEAR(-std::log(at(table, "coherence")), decay, 1e-8 * decay + 1e-15);
  EXPECT_LE(at(table, "coherence_error"), 2e-8);
  EXPECT_NEAR(at(table, "coherence"), std::exp(-decay), at(table, "coherence_error") + 1e-14);
}

Experiment lasting(std::string_view sequence, double duration) {
  return experiment_of(sequence, {{kDuration, duration}, {kDetuning, 7e5}});
}

TEST(Coherence, NoSequenceHelpsAgainstWhiteNoise) {
  for (const char* sequence : {"tau", "tau 180x tau", "udd-7", "droid60", "tau 37@10 0.3tau"}) {
    SCOPED_TRACE(sequence);
    expect_decay(lasting(sequence, 2e-5), WhiteNoise{3e3}, pi * pi * 3e3 * 2e-5);
  }
  expect_decay(experiment_of("xy8", {{kDuration, 2e-6}, {kRabi, 2e7}, {kDetuning, 3e6}}),
               WhiteNoise{3e4}, pi * pi * 3e4 * 2e-6);
  expect_decay(lasting("tau", 0), WhiteNoise{3e3}, 0);
}

TEST(Coherence, RamseyAndHahnFollowTheirClosedFormsUnderLorentzianNoise) {
  for (const double x : {0.02, 1.0, 300.0, 1e6}) {
    SCOPED_TRACE(x);
    const LorentzianNoise noise{1e4 * std::sqrt(1 + x), 2e-5 / x};
    const double scale = std::pow(2 * pi * noise.rms_hz * noise.correlation_s, 2);
    expect_decay(lasting("tau", 2e-5), noise, scale * (x + std::expm1(-x)));
    expect_decay(lasting("tau 180x tau", 2e-5), noise,
                 scale * (x + 4 * std::expm1(-x / 2) - std::expm1(-x)));
  }
}

TEST(Coherence, PowerLawsFollowTheirClosedForms) {
  // Under S = A/f an echo decays by 2π²·A·t²·ln 2.
  expect_decay(lasting("tau 180x tau", 1e-5), PowerLawNoise{1e9, 1, 1, 1e-3},
               2 * pi * pi * 1e9 * 1e-10 * std::numbers::ln2);
  // ∫₀^∞ f^(−5/2)·sin²(πft) df = (4/3)·π²·t^(3/2).
  expect_decay(lasting("tau", 1e-5), PowerLawNoise{1e6, 1, 0.5, 0},
               2 * 1e6 * 4 / 3 * pi * pi * std::pow(1e-5, 1.5));
}

TEST(Coherence, ANarrowLineFarAboveTheSequenceMeetsTheFilterThereAndNotItsMean) {
  const NoiseTable line{{1e9 + 24'999, 1e9 + 25'000, 1e9 + 25'001}, {0, 1e17, 0}};
  const double filter = std::pow(std::sin(pi / 4) / (pi * (1e9 + 25'000)), 2);
  expect_decay(lasting("tau", 1e-5), line, 2 * pi * pi * 1e17 * filter);
}

TEST(Coherence, ATableIsAPowerLawBetweenItsRows) {
  const Experiment experiment = lasting("wahuha", 1e-5);
  const double law =
      at(evaluate(coherence(experiment, PowerLawNoise{1e8, 1e2, 2, 1e2, 1e7})), "coherence");
  expect_decay(experiment, NoiseTable{{1e2, 1e3, 1e7}, {1e8, 1e6, 1e-2}}, -std::log(law));
}

TEST(Coherence, AxesAreThoseAlongWhichTheSpinStarts) {
  const Table table = evaluate(coherence(lasting("tau 90y", 2e-5), WhiteNoise{3e3}));
  EXPECT_NEAR(at(table, "coherence_x"), std::exp(-pi * pi * 0.06), 1e-9);
  EXPECT_NEAR(at(table, "coherence_y"), std::exp(-pi * pi * 0.06), 1e-9);
  EXPECT_NEAR(at(table, "coherence_z"), 1, 1e-12);
}

TEST(CoherenceOfASystem, ANucleusThatOnlyShiftsTheLineLeavesTheEchosDecayAlone) {
  Experiment echo = lasting("tau 180x tau", 2e-6);
  echo.system = with_nitrogen(-2.16e6);
  expect_decay(echo, LorentzianNoise{2e5, 2e-6},
               std::pow(2 * pi * 0.4, 2) * (1 + 4 * std::expm1(-0.5) - std::expm1(-1.0)));
}

/// In a field Ω along x, Sz at two times overlaps by cos(2πΩ·lag). The noise's correlation is
/// exp(−lag/T), so the double integral over time is Ramsey's with the rate 1/T − 2πiΩ.
TEST(CoherenceOfASystem, ATransverseFieldMeetsTheNoiseAtItsOwnFrequency) {
  const std::complex<double> rate(1 / 1.5e-6, -2 * pi * 8e5);
  const std::complex<double> x = rate * 2e-6;
  const double decay =
      std::pow(2 * pi * 1e5, 2) * ((x - 1.0 + std::exp(-x)) / (rate * rate)).real();
  for (const double spin : {0.5, 1.0, 1.5}) {
    SCOPED_TRACE(spin);
    Experiment experiment = experiment_of("2us", {});
    experiment.system = {.spins = {{spin}}, .hamiltonian = {{term_of(8e5, "x0")}}};
    expect_decay(experiment, LorentzianNoise{1e5, 1.5e-6}, decay);
  }
}

/// A flip-flop of strength J leaves cos²(πJu) of Sz on the sensor after a time u, and white noise
/// sees the integral of its square.
TEST(CoherenceOfASystem, CountsOnlyTheErrorThatAFlipFlopLeavesOnTheSensor) {
  Experiment experiment = experiment_of("2us", {});
  experiment.system = {.spins = {{}, {.driven = false}},
                       .hamiltonian = {{term_of(3e5, "x0 x1"), term_of(3e5, "y0 y1")}}};
  const double x = 2 * pi * 3e5 * 2e-6;
  const double mean = 3.0 / 8 + std::sin(x) / (2 * x) + std::sin(2 * x) / (16 * x);
  expect_decay(experiment, WhiteNoise{3e4}, pi * pi * 3e4 * 2e-6 * mean);
}

TEST(Coherence, RefusesBadNoiseByName) {
  const auto run = [](const Noise& noise) { return [=] { coherence(lasting("tau", 1), noise); }; };
  EXPECT_THAT(run(WhiteNoise{-1}), IsRefused("noise.white_hz2_per_hz is -1"));
  EXPECT_THAT(run(LorentzianNoise{1, 0}), IsRefused("correlation_s is 0"));
  EXPECT_THAT(run(PowerLawNoise{1, 1, 1, 0}), IsRefused("low_hz is 0"));
  EXPECT_THAT(run(PowerLawNoise{1, 1, -1, 0}), IsRefused("give high_hz"));
  EXPECT_THAT(run(PowerLawNoise{1, 1, 1, 5, 2}), IsRefused("high_hz is 2"));
  EXPECT_THAT(run(NoiseTable{{1, 1}, {1, 1}}), IsRefused("frequencies_hz[1] is 1"));
  EXPECT_THAT(run(NoiseTable{{1, 2}, {1, NAN}}), IsRefused("densities_hz2_per_hz[1]"));
  EXPECT_THAT(run(NoiseTable{{1, 2}, {1}}), IsRefused("has 1 values"));
  EXPECT_THAT(
      [] {
        coherence(experiment_of("1us", {{kFrequency, 1}}), WhiteNoise{1});
      },
      IsRefused("frequency_hz"));
}

}  // namespace
}  // namespace baht
