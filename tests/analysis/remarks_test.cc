// What a result says beside its numbers, so that none of them misleads.
#include "baht/core/analysis/convergence.h"
#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/dynamics.h"
#include "baht/core/analysis/frames.h"
#include "baht/core/analysis/magnus.h"
#include "baht/core/formats/system_file.h"
#include "tests/analysis/experiments.h"

namespace baht {
namespace {

auto Says(const std::string& words) { return testing::Contains(testing::HasSubstr(words)); }

std::vector<std::string> coupling_notes(const Experiment& experiment) {
  return evaluate(coupling(experiment)).notes;
}

std::vector<std::string> magnus_notes(const Experiment& experiment) {
  return evaluate(magnus(experiment, {.order = 1})).notes;
}

Experiment on_system(Experiment experiment, std::string_view yaml) {
  experiment.system = read_system_file(yaml, "");
  return experiment;
}

// Two pulses of 185.4° are 10.8° past a full turn, in 8 µs.
TEST(Closure, AnAngleErrorThatNoMagnusTermHoldsIsStated) {
  const auto stated = testing::AllOf(Says("10.8° about +y in a cycle of 8 µs"), Says("3.75 kHz"));
  for (const char* name : {"cpmg", "cpmg-64"}) {
    const Experiment experiment = experiment_of(name, {{kTau, 4e-6}, {kAngleError, 0.03}});
    EXPECT_THAT(magnus_notes(experiment), stated);
    EXPECT_THAT(evaluate(dynamics(experiment)).notes, stated);
    EXPECT_THAT(evaluate(convergence(experiment)).notes, stated);
    EXPECT_THAT(evaluate(frames(experiment_of(name, {{kAngleError, 0.03}}))).notes,
                Says("10.8° about +y."));
  }
}

TEST(Closure, PulsesThatCloseAreNotRemarkedOn) {
  for (const char* name : {"cpmg", "wahuha", "droid60", "kdd", "(tau 30x)*12", "tau"})
    EXPECT_THAT(magnus_notes(experiment_of(name, {{kTau, 4e-6}})), testing::IsEmpty()) << name;
  EXPECT_THAT(magnus_notes(experiment_of("hahn", {{kTau, 4e-6}})), Says("180° about +x"));
  EXPECT_THAT(magnus_notes(experiment_of("hahn", {{kTau, 4e-6}, {kRepeats, 2}})),
              testing::IsEmpty());
}

TEST(Closure, ASweepGivesItsLargestMisclosureOnce) {
  const Experiment experiment =
      swept(experiment_of("cpmg", {{kTau, 4e-6}}), {{kAngleError, Range{-0.05, 0.02, 701}}});
  EXPECT_THAT(
      magnus_notes(experiment),
      testing::ElementsAre(testing::HasSubstr("of -5%, they turn the spin by 18° about -y")));
}

TEST(Closure, EachSpinOfASystemHasItsOwn) {
  EXPECT_THAT(magnus_notes(on_system(
                  experiment_of("tau 360x 40y:b", {{kTau, 1e-6}}),
                  "{spins: [{spin: 1}, {spin: 1/2}], channels: [{name: b, spins: [1]}]}")),
              testing::ElementsAre(testing::HasSubstr("they turn spin 1 by 40° about +y")));
  const char* levels =
      "{spins: [{spin: 1/2}], channels: [{name: b, spins: [0], transition: [1/2, -1/2]}]}";
  EXPECT_THAT(magnus_notes(on_system(experiment_of("tau 40y:b", {{kTau, 1e-6}}), levels)),
              Says("by 40°"));
}

TEST(Remarks, ASettingWithNoEffectIsNamed) {
  EXPECT_THAT(coupling_notes(experiment_of("20ns~5MHz@x 100ns", {{kRabi, 1e7}})),
              Says("Rabi frequency has no effect: each segment"));
  EXPECT_THAT(coupling_notes(experiment_of("ramsey", {{kRabi, 1e7}, {kTau, 1e-6}})),
              testing::ElementsAre(testing::HasSubstr("Rabi frequency has no effect")));
  EXPECT_THAT(coupling_notes(experiment_of("ramsey", {{kAngleError, 0.1}, {kTau, 1e-6}})),
              Says("angle error has no effect"));
  Experiment ideal = experiment_of("xy8", {{kTau, 1e-6}, {kAngleError, 0.1}});
  EXPECT_THAT(coupling_notes(ideal), testing::IsEmpty());
  ideal.spacing = Spacing::kCentre;
  EXPECT_THAT(coupling_notes(ideal), Says("spacing has no effect"));
  EXPECT_THAT(coupling_notes(experiment_of("20ns~5MHz@x 100ns 90x", {{kRabi, 1e7}})),
              testing::IsEmpty());
}

TEST(Remarks, AnAngleErrorThatWasMeantAsAPercentageIsWarnedOf) {
  EXPECT_THAT(coupling_notes(experiment_of("xy8", {{kTau, 1e-6}, {kAngleError, 2}})),
              Says("warning: the angle error of 2 is a fraction, so it means 200%"));
}

TEST(Remarks, AnAcSignalThatNeverFlipsIsWarnedOf) {
  for (const char* text : {"tau", "90x tau 30z tau 90y"})
    EXPECT_THAT(coupling_notes(experiment_of(text, {{kTau, 1e-6}}, kAc)), Says("never flips"))
        << text;
  for (const char* text : {"hahn", "(tau 90y)*2", "90x (tau 90y)*3"})
    EXPECT_THAT(coupling_notes(experiment_of(text, {{kTau, 1e-6}}, kAc)), testing::IsEmpty())
        << text;
}

// 33°·10¹² is 240° past a whole number of turns.
TEST(Rounding, ATrillionRepeatsKeepTheirAngle) {
  const Table table = evaluate(dynamics(experiment_of("tau 33x", {{kTau, 1e-7}, {kRepeats, 1e12}}),
                                        {.state = Components{0, 0, 1}}));
  EXPECT_NEAR(at(table, "sz"), -0.5, 1e-7);
  EXPECT_NEAR(at(table, "sz_aht1"), -0.5, 1e-7);
}

TEST(Rounding, SoManyTurnsThatDecimalsMayBeLostAreWarnedOf) {
  EXPECT_THAT(coupling_notes(experiment_of("tau 33x", {{kTau, 1e-7}, {kRepeats, 1e12}})),
              Says("rounding"));
  EXPECT_THAT(coupling_notes(experiment_of("hahn", {{kTau, 10}, {kDetuning, 2.87e9}})),
              Says("rounding"));
  EXPECT_THAT(
      coupling_notes(on_system(experiment_of("hahn", {{kTau, 1}}),
                               "{spins: [{spin: 1}], terms: [{strength: 1e18, product: x0 x0}]}")),
      Says("no good digit"));
  EXPECT_THAT(coupling_notes(experiment_of("xy8-1000", {{kTau, 1e-6}, {kDetuning, 1e7}})),
              testing::IsEmpty());
}

TEST(Remarks, ATablesSignsAreLeftAloneWhereNoSquareWaveIsAskedFor) {
  const auto table_of = [](std::optional<int> sign) {
    return experiment_of(
        {Frame{{0, 0, 1}, {1}, {}, false, sign}, Frame{{1, 0, 0}, {2}, {}, false, sign}},
        {{kTau, 1e-7}, {kDetuning, 3e6}});
  };
  EXPECT_NEAR(at(evaluate(magnus(table_of(-1))), "x_hz"), 2e6, 1e-6);
  EXPECT_EQ(at(evaluate(dynamics(table_of(-1))), "sy"), at(evaluate(dynamics(table_of({}))), "sy"));
  EXPECT_THAT([&] { coupling(table_of(-1)); }, IsRefused("ask for ac"));
}

TEST(Parameters, AreSetAndSweptByTheirNames) {
  Experiment experiment = experiment_of("hahn", {});
  experiment.settings["tau_s"] = 1e-6;
  experiment.sweep = {{parameter_named("repeats"), std::vector{3.0}}};
  EXPECT_DOUBLE_EQ(at(evaluate(coupling(experiment)), "duration_s"), 6e-6);
  EXPECT_THAT([&] { experiment.settings["tau"] = 1; }, IsRefused("one of detuning_hz"));
}

TEST(Limits, AValueJustPastOneIsShownInFull) {
  EXPECT_THAT(
      [] {
        coupling(experiment_of("hahn", {{kTau, 1e-7}, {kRepeats, 1e12 + 1}}));
      },
      IsRefused("repeats is 1000000000001, which runs a step 1000000000001 times, past the "
                "limit of 1000000000000"));
}

}  // namespace
}  // namespace baht
