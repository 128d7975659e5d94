#include <cmath>

#include "baht/core/analysis/convergence.h"
#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/frames.h"
#include "baht/core/analysis/magnus.h"
#include "baht/core/analysis/response.h"
#include "tests/analysis/experiments.h"
#include "tests/analysis/oracle.h"
#include "tests/analysis/vector_widths.h"

namespace baht {
namespace {

// Pulses short enough to fit, however they are spaced.
Experiment with_real_pulses(int most_steps, int depth) {
  Experiment experiment = random::experiment(most_steps, depth, 3);
  const std::function<void(Sequence&)> pad = [&](Sequence& steps) {
    for (Step& step : steps) {
      if (auto* group = std::get_if<Group>(&step)) pad(group->steps);
      if (auto* delay = std::get_if<Delay>(&step); delay != nullptr && delay->taus > 0)
        delay->taus += 1;
    }
  };
  pad(experiment.sequence);
  if (random::whole(0, 2) == 0)
    experiment.sequence.emplace_back(Segment{{0, 7e-9}, 3e7, random::real(0, 360)});
  experiment.settings[kDuration].reset();
  if (random::whole(0, 1) == 0) experiment.settings[kRepeats].reset();
  experiment.settings[kTau] = 2e-7;
  experiment.settings[kRabi] = random::real(3e8, 6e8);
  experiment.settings[kAngleError] = random::real(-0.05, 0.05);
  experiment.spacing = random::whole(0, 1) == 0 ? Spacing::kGap : Spacing::kCentre;
  return experiment;
}

double off_the_integral(const Experiment& experiment) {
  const Table table = evaluate(coupling(experiment));
  const auto [x, y, z] = oracle::coupling(experiment);
  return std::hypot(at(table, "ax") - x, at(table, "ay") - y, at(table, "az") - z);
}

using PulseKernel = EveryVectorWidth;
INSTANTIATE_TEST_SUITE_P(, PulseKernel, PulseKernel::targets(), PulseKernel::name);

TEST_P(PulseKernel, FinitePulsesMatchTheIntegralUnderEitherSpacing) {
  EXPECT_TRUE(rc::check([] { RC_ASSERT(off_the_integral(with_real_pulses(8, 2)) < 1e-12); }));
}

TEST_P(PulseKernel, TheResponseAtZeroFrequencyIsTheStaticCoupling) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = with_real_pulses(12, 2);
    experiment.signal = {};
    const double alpha = at(evaluate(coupling(experiment)), "alpha");
    experiment.settings[kFrequency] = 0;
    RC_ASSERT(std::abs(at(evaluate(response(experiment)), "alpha") - alpha) < 1e-12);
  }));
}

TEST_P(PulseKernel, MagnusTermsIncludeWhatHappensDuringPulses) {
  const Experiment experiment = experiment_of(
      "tau 90x 2tau 250@40 tau",
      {{kDetuning, 2e6}, {kDuration, 6e-7}, {kRabi, 5e6}, {kAngleError, 0.03}, {kRepeats, 2}});
  const Table table = evaluate(magnus(experiment, {.order = 8}));
  const auto exact = oracle::magnus(experiment, 8);
  for (std::size_t m = 0; m < 8; ++m) {
    EXPECT_NEAR(at(table, "x_hz", m), exact[m][0], at(table, "error_hz", m));
    EXPECT_LT(at(table, "error_hz", m), 1e-6);
  }
}

TEST(Pulses, AFiniteSignalActsDuringPulsesToo) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = with_real_pulses(6, 0);
    experiment.settings[kEpsilon] = 2e4;
    RC_ASSERT(off_the_integral(experiment) < 1e-12);
  }));
}

TEST(Pulses, FinitePulsesTendToIdealOnes) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment = random::experiment(12, 1, 3);
    const double ideal = at(evaluate(coupling(experiment)), "ax");
    for (const double rabi : {1e12, 1e15}) {
      experiment.settings[kRabi] = rabi;
      // At most 200 pulses, each of at most 1/rabi, against a duration of at least 100 ns.
      RC_ASSERT(std::abs(at(evaluate(coupling(experiment)), "ax") - ideal) < 1e10 / rabi);
    }
  }));
}

TEST(Pulses, ASweptAngleErrorGivesWhatAFixedOneDoes) {
  const Experiment base = experiment_of("xy8", {{kDetuning, 1e6}, {kDuration, 3.3e-6}}, kAc);
  const Table table = evaluate(coupling(swept(base, {{kAngleError, std::vector{0.0, 0.07}}})));
  Experiment one = base;
  one.settings[kAngleError] = 0.07;
  EXPECT_NEAR(at(table, "alpha"), 1, 1e-14);
  EXPECT_NEAR(at(table, "ax", 1), oracle::coupling(one)[0], 1e-14);
  EXPECT_LT(off_the_integral(one), 1e-14);
}

TEST(Pulses, AUnitaryActsAsItsPulseWhateverItsPhase) {
  const std::complex<double> entry = std::polar(std::sqrt(0.5), 1.1);
  const Sequence steps = {Delay{1}, Unitary{{{entry, -entry, entry, entry}}}, Delay{2}};
  const Table table = evaluate(coupling(experiment_of(steps, {{kDetuning, 1e6}, {kTau, 1e-7}})));
  EXPECT_NEAR(at(table, "ay"),
              oracle::coupling(experiment_of("tau 90y 2tau", {{kDetuning, 1e6}, {kTau, 1e-7}}))[1],
              1e-15);
  EXPECT_THAT(
      [] {
        coupling(experiment_of({Delay{0, 1}, Unitary{{{1, 1, 0, 1}}}}, {}));
      },
      IsRefused("steps[1].unitary is not unitary"));
}

TEST(Pulses, ThoseThatDoNotFitAreRefusedWithTheShortestDuration) {
  Experiment experiment = experiment_of("wahuha", {{kRabi, 25e6}, {kDuration, 39e-9}});
  EXPECT_THAT([&] { coupling(experiment); }, IsRefused("at least 4e-08 s"));
  experiment.spacing = Spacing::kCentre;
  EXPECT_THAT([&] { coupling(experiment); }, IsRefused("at least 6e-08 s"));
  experiment.settings[kDuration] = 6e-8;
  EXPECT_EQ(at(evaluate(frames(experiment)), "length_s", 1), 0);
}

TEST(Pulses, OnlyTheSymmetriesThatStillHoldAreReported) {
  const auto symmetry = [](std::string_view name) {
    return evaluate(
               convergence(experiment_of(name, {{kRabi, 25e6}, {kDuration, 4e-6}})))["symmetry"]
        .texts[0];
  };
  EXPECT_EQ(symmetry("wahuha"), "mirror");
  EXPECT_EQ(symmetry("xy4"), "none");
}

Table centred(std::string_view text, std::optional<double> repeats = {}) {
  Experiment experiment = experiment_of(text, {{kRabi, 1e7}, {kTau, 2e-7}});
  experiment.settings[kRepeats] = repeats;
  experiment.spacing = Spacing::kCentre;
  return evaluate(coupling(experiment));
}

// A 90° pulse lasts 25 ns, and PulsePol has eight delays.
TEST(Pulses, AShotsEndsDoNotMeet) {
  EXPECT_NEAR(at(centred("90x tau 90x"), "duration_s"), 225e-9, 1e-20);
  EXPECT_NEAR(at(centred("(90x tau 90x)*3"), "duration_s"), 625e-9, 1e-20);
  EXPECT_NEAR(at(centred("30z 90x 90y tau 90x 30z"), "duration_s"), 237.5e-9, 1e-20);
  EXPECT_THAT(centred("90x tau 90x").notes, testing::ElementsAre(testing::HasSubstr("as a shot")));
}

TEST(Pulses, ACyclesEndsMeet) {
  const auto is_cycle = testing::ElementsAre(testing::HasSubstr("as a cycle"));
  for (const Table& table : {centred("90x tau 90x", 1), centred("tau 90x")}) {
    EXPECT_NEAR(at(table, "duration_s"), 200e-9, 1e-20);
    EXPECT_THAT(table.notes, is_cycle);
  }
  EXPECT_NEAR(at(centred("pulsepol"), "duration_s"), 1600e-9, 1e-20);
  EXPECT_THAT(centred("pulsepol").notes, is_cycle);
  EXPECT_NEAR(at(centred(to_notation(read_sequence("pulsepol"))), "duration_s"), 1625e-9, 1e-20);
  EXPECT_THAT(centred("xy8").notes, testing::IsEmpty());
}

TEST(Pulses, AnUnstatedSpacingIsRemarkedOn) {
  EXPECT_THAT(evaluate(coupling(experiment_of("xy8", {{kRabi, 25e6}, {kTau, 1e-7}}))).notes,
              testing::ElementsAre(testing::HasSubstr("gaps")));
}

}  // namespace
}  // namespace baht
