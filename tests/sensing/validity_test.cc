// The warnings for an approximation or a readout that does not fit the case.
#include <cmath>

#include "baht/core/analysis/coherence.h"
#include "baht/core/analysis/dynamics.h"
#include "baht/core/analysis/sensitivity.h"
#include "baht/core/formats/system_file.h"
#include "tests/analysis/experiments.h"

namespace baht {
namespace {

bool mentions(const Table& table, std::string_view words) {
  return std::ranges::any_of(
      table.notes, [&](const std::string& note) { return note.find(words) != note.npos; });
}

Experiment with_system(Experiment experiment, std::string_view yaml) {
  experiment.system = read_system_file(yaml, "");
  return experiment;
}

// What is left of a spin along one axis under a steady Gaussian offset, with no approximation.
double left_under_steady_noise(Experiment experiment, double rms_hz, int axis) {
  constexpr int kNodes = 161;
  const double centre_hz = experiment.settings[kDetuning].value_or(0);
  experiment.settings[kDetuning].reset();
  experiment.sweep = {{kDetuning, Range{centre_hz - 5 * rms_hz, centre_hz + 5 * rms_hz, kNodes}}};
  Components start{};
  start[axis] = 1;
  const Table table =
      evaluate(dynamics(experiment, {.state = start}), {.columns = {"sx", "sy", "sz"}});
  Components sum{};
  double weights = 0;
  for (int i = 0; i < kNodes; ++i) {
    const double weight = std::exp(-std::pow(10.0 * i / (kNodes - 1) - 5, 2) / 2);
    weights += weight;
    for (int k = 0; k < 3; ++k) sum[k] += weight * at(table, std::string("s") + "xyz"[k], i);
  }
  return std::hypot(sum[0], sum[1], sum[2]) / weights;
}

TEST(SecondOrder, IsWarnedOfWhereverSteadyNoiseShowsItWrong) {
  int wrong = 0;
  int trusted = 0;
  for (const char* name : {"wahuha", "cpmg-16", "xy8", "wahuha-echo", "tau 70x 2tau"}) {
    for (const double rms_hz : {1e4, 1e5, 4e5}) {
      const Experiment experiment =
          experiment_of(name, {{kDuration, 4e-6}, {kRabi, 1e7}, {kDetuning, 2e5}});
      const Table table = evaluate(coherence(experiment, LorentzianNoise{rms_hz, 10}));
      double miss = 0;
      for (int axis = 0; axis < 3; ++axis) {
        miss = std::max(miss, std::abs(at(table, std::string("coherence_") + "xyz"[axis]) -
                                       left_under_steady_noise(experiment, rms_hz, axis)));
      }
      const bool warned = mentions(table, "second order");
      EXPECT_TRUE(warned || miss < 0.01) << name << ' ' << rms_hz << ' ' << miss;
      wrong += miss > 0.01 ? 1 : 0;
      trusted += warned ? 0 : 1;
    }
  }
  EXPECT_GE(wrong, 3);
  EXPECT_GE(trusted, 5);
}

TEST(SecondOrder, IsWarnedOfForALongTrainOfRealPulsesButNotOfIdealOnes) {
  Experiment experiment = experiment_of("cpmg-64", {{kDuration, 150e-6}});
  const LorentzianNoise noise{1e5, 1e-5};
  EXPECT_THAT(evaluate(coherence(experiment, noise)).notes, testing::IsEmpty());
  experiment.settings[kRabi] = 15e6;
  experiment.spacing = Spacing::kCentre;
  EXPECT_TRUE(mentions(evaluate(coherence(experiment, noise)),
                       "warning: the coherence is only to second order"));
}

TEST(SecondOrder, IsWarnedOfWhereTheErrorLeavesTheSpinVector) {
  const char* pair =
      "{spins: [{spin: 1/2}, {spin: 1/2, driven: false}], terms: [{strength: 3MHz, product: z0 "
      "z1}]}";
  const auto warned = [&](const char* text) {
    const Experiment experiment = with_system(experiment_of(text, {{kTau, 1e-6}}), pair);
    return mentions(evaluate(coherence(experiment, WhiteNoise{1e4})), "second order");
  };
  EXPECT_FALSE(warned("tau 180x tau"));
  EXPECT_TRUE(warned("tau 90x 0.5tau"));
}

TEST(Readout, OfASpinHalfIsWarnedOfForADoubleQuantumEcho) {
  const Experiment experiment =
      with_system(experiment_of("tau 180x:a 180x:b 180x:a tau", {{kTau, 2.5e-6}}),
                  "{spins: [{spin: 1}], channels: [{name: a, spins: [0], transition: [1, 0]},"
                  " {name: b, spins: [0], transition: [0, -1]}]}");
  EXPECT_TRUE(mentions(evaluate(coherence(experiment, LorentzianNoise{1e5, 1e-5})),
                       "warning: the coherence is that of <S>"));
  EXPECT_TRUE(
      mentions(evaluate(sensitivity(experiment)), "warning: alpha_ensemble and the sensitivity"));
  const Experiment nitrogen = with_system(experiment_of("hahn", {{kTau, 2.5e-6}}),
                                          "{spins: [{spin: 1/2}, {spin: 1, driven: false}]}");
  EXPECT_THAT(evaluate(sensitivity(nitrogen)).notes, testing::IsEmpty());
}

TEST(Readout, ThatIsNotTheBestIsRemarkedOn) {
  const Experiment ramsey = experiment_of("ramsey", {{kTau, 1e-6}});
  EXPECT_TRUE(
      mentions(evaluate(sensitivity(ramsey, {.fringe = {.readout = {0, 0, 1}}})), "lower slope"));
  EXPECT_THAT(evaluate(sensitivity(ramsey, {.fringe = {.readout = {0, -1, 0}}})).notes,
              testing::IsEmpty());
}

TEST(Ensemble, ASpreadWithNoEffectIsNamed) {
  const Table table = evaluate(sensitivity(experiment_of("ramsey", {{kTau, 1e-6}}),
                                           {.ensemble = {Lineshape::kLorentzian, {}, 0.1}}));
  EXPECT_TRUE(mentions(table, "line shape has no effect"));
  EXPECT_TRUE(mentions(table, "drive spread has no effect"));
}

}  // namespace
}  // namespace baht
