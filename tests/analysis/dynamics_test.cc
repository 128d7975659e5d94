#include <cmath>
#include <numbers>

#include "baht/core/analysis/spectrum.h"
#include "baht/core/formats/state_text.h"
#include "tests/analysis/experiments.h"
#include "tests/analysis/oracle.h"

namespace baht {
namespace {

TEST(Dynamics, TheExactStateMatchesPlainMatrixProducts) {
  EXPECT_TRUE(rc::check([] {
    Experiment experiment =
        random::whole(0, 1) == 0 ? random::experiment(12, 1, 3) : random::frames(8);
    if (experiment.signal.specified()) experiment.settings[kEpsilon] = random::real(-1e6, 1e6);
    const Components start = {random::real(-0.5, 0.5), 0.5, random::real(-0.5, 0.5)};
    const Table table = evaluate(dynamics(experiment, {.state = start}));
    const auto [x, y, z] = oracle::evolve(experiment, start);
    RC_ASSERT(std::hypot(at(table, "sx") - x, at(table, "sy") - y, at(table, "sz") - z) < 1e-13);
  }));
}

TEST(Dynamics, HighOrdersReachTheExactStateInsideTheRadiusEvenIfTheCycleIsOpen) {
  const Table table = evaluate(
      dynamics(experiment_of("tau 71@154 2tau 288@330 tau", {{kDetuning, 1e6}, {kDuration, 7e-7}}),
               {.order = {1, 64}}));
  EXPECT_LT(at(table, "fidelity_aht1"), 0.999);
  for (const std::string name : {"sx", "sy", "sz"})
    EXPECT_NEAR(at(table, name + "_aht64"), at(table, name), 1e-11);
}

TEST(Dynamics, FidelityOfPureStatesIsTheirSquaredOverlap) {
  const Table table =
      evaluate(dynamics(experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 2.5e-6}})));
  double overlap = 0;
  for (const std::string name : {"sx", "sy", "sz"})
    overlap += at(table, name) * at(table, name + "_aht1");
  EXPECT_NEAR(at(table, "fidelity_aht1"), (1 + overlap) / 2, 1e-15);
}

TEST(Dynamics, EveryFormOfAStateGivesItsBlochVector) {
  const auto near = [](const Components& vector) {
    return testing::Pointwise(testing::DoubleNear(1e-15), vector);
  };
  EXPECT_THAT(bloch_vector(read_state("−Y")), near({0, -1, 0}));
  EXPECT_THAT(bloch_vector(read_state("90@90")), near({0, 1, 0}));
  EXPECT_THAT(bloch_vector(read_state("0.6, 0, -0.8")), near({0.6, 0, -0.8}));
  EXPECT_THAT(bloch_vector(Matrix{{0.5, {0, -0.5}, {0, 0.5}, 0.5}}), near({0, 1, 0}));
}

TEST(Dynamics, RefusesWhatIsNoStateOrHasNoDigits) {
  EXPECT_THAT([] { read_state("up"); }, IsRefused("'up'"));
  EXPECT_THAT([] { bloch_vector(Components{1, 1, 0}); }, IsRefused("at most 1"));
  EXPECT_THAT([] { bloch_vector(Matrix{{1, 1, 0, 0}}); }, IsRefused("Hermitian"));
  EXPECT_THAT([] { bloch_vector(Matrix{{1, 0, 0, 1}}); }, IsRefused("trace"));
  const Experiment wahuha = experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 1e-5}});
  EXPECT_THAT([&] { evaluate(dynamics(wahuha, {.order = {41}})); }, IsRefused("lost to rounding"));
  EXPECT_THAT([&] { dynamics(wahuha, {.order = {3, 3}}); }, IsRefused("twice"));
}

TEST(Dynamics, TheExactStateNeedsNoSeries) {
  const Experiment far = experiment_of("wahuha", {{kDetuning, 1e6}, {kDuration, 1e-4}});
  EXPECT_THAT([&] { evaluate(dynamics(far, {.order = {41}})); }, IsRefused("lost to rounding"));
  const Table exact = evaluate(dynamics(far, {.order = {41}}), {.columns = {"sx"}});
  EXPECT_EQ(at(exact, "sx"), at(evaluate(dynamics(far)), "sx"));
  EXPECT_THAT(exact.notes, testing::IsEmpty());
}

TEST(Spectrum, RamseyHasOneToneAtTheDetuning) {
  const Table table = evaluate(spectrum(swept(experiment_of("ramsey", {{kDetuning, 1.2345e6}}),
                                              {{kDuration, Range{0, 5e-5, 501}}})),
                               {.top = 2});
  EXPECT_NEAR(at(table, "peak_hz"), 1.2345e6, 20);
  EXPECT_NEAR(at(table, "peak_amplitude"), 1, 1e-3);
  EXPECT_EQ(at(table, "peak_amplitude", 1), 0);
}

TEST(Spectrum, AgainstRepeatsShortCyclesGiveTheFirstOrderTone) {
  const Table table =
      evaluate(spectrum(swept(experiment_of("wahuha", {{kDetuning, 1e6}, {kTau, 5e-9}}),
                              {{kRepeats, Range{1, 1000, 1000}}})),
               {.top = 1});
  EXPECT_NEAR(at(table, "peak_hz"), 1e6 / std::numbers::sqrt3, 1e3);
  EXPECT_NEAR(at(table, "peak_amplitude"), 2.0 / 3, 1e-2);
}

TEST(Spectrum, RefusesUnevenOrTooFewSamples) {
  const auto call = [](const Axis& axis) {
    return [=] { spectrum(swept(experiment_of("ramsey", {}), {axis})); };
  };
  EXPECT_THAT(call({kDuration, Range{1e-6, 1e-3, 100, true}}), IsRefused("equal steps"));
  EXPECT_THAT(call({kDuration, Range{0, 1e-3, 3}}), IsRefused("from 16"));
}

}  // namespace
}  // namespace baht
