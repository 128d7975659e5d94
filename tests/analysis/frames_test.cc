#include "baht/core/analysis/frames.h"

#include <cmath>

#include "tests/analysis/experiments.h"

namespace baht {
namespace {

using testing::ElementsAre;

TEST(Frames, WahuhaVisitsEachAxisForEqualTimes) {
  const Table table = evaluate(frames(experiment_of("wahuha", {})));
  EXPECT_THAT(table["axis"].texts, ElementsAre("+z", "+y", "+x", "+y", "+z"));
  EXPECT_THAT(table["pulses"].texts, ElementsAre("", "90x", "90-y", "90y", "90-x"));
  EXPECT_THAT(table["start_taus"].numbers, ElementsAre(0, 1, 2, 4, 5));
}

TEST(Frames, TheSquareWaveFlipsAtPulsesButNotBetweenRepeats) {
  const Table table =
      evaluate(frames(experiment_of("tau 180x 90z tau", {{kTau, 1}, {kRepeats, 2}}, kAc)));
  EXPECT_THAT(table["sign"].numbers, ElementsAre(-1, 1, -1));
  EXPECT_THAT(table["length_s"].numbers, ElementsAre(1, 2, 1));
}

TEST(Frames, ClosingPulsesGetARowOfTheirOwn) {
  const Table table = evaluate(frames(experiment_of("1us 30x", {})));
  EXPECT_THAT(table["axis"].texts, ElementsAre("+z", ""));
  EXPECT_THAT(table["length_s"].numbers, ElementsAre(1e-6, 0));
  EXPECT_DOUBLE_EQ(at(table, "y", 1), 0.5);
}

TEST(Frames, AMixOfTauAndFixedTimesNeedsATau) {
  EXPECT_THAT([] { frames(experiment_of("tau 90x 1us", {})); }, IsRefused("tau_s"));
}

}  // namespace
}  // namespace baht
