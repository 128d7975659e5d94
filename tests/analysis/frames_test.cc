#include "baht/core/analysis/frames.h"

#include <cmath>

#include "baht/core/analysis/coupling.h"
#include "tests/analysis/experiments.h"

namespace baht {
namespace {

using testing::ElementsAre;

/// The table as `baht frames --format csv` saves it, read as a sequence.
Sequence read_back(const Table& table) {
  std::string csv;
  for (const Column& column : table.columns) csv += column.info.name + ',';
  for (std::size_t row = 0; row < table.rows; ++row) {
    csv += '\n';
    for (const Column& column : table.columns) {
      csv +=
          column.texts.empty() ? fmt::format("{},", column.numbers[row]) : column.texts[row] + ',';
    }
  }
  return read_sequence_file(csv, "");
}

double alpha_of(const Experiment& experiment) {
  return at(evaluate(coupling(experiment)), "alpha");
}

TEST(Frames, ReadBackWithTheSameSignalHaveTheSameCoupling) {
  EXPECT_TRUE(rc::check([] {
    const Experiment given =
        random::whole(0, 1) == 0 ? random::experiment(8, 1, 3) : random::frames(6);
    const Experiment saved = experiment_of(read_back(evaluate(frames(given))),
                                           {{kDetuning, *given.settings[kDetuning]}}, given.signal);
    RC_ASSERT(std::abs(alpha_of(saved) - alpha_of(given)) < 1e-12);
  }));
}

TEST(Frames, SavedSignsHoldInEveryRepeatAndRefuseAnotherSignal) {
  const Sequence saved = read_back(evaluate(frames(experiment_of("xy8", {}, kAc))));
  EXPECT_NEAR(alpha_of(experiment_of(saved, {{kTau, 1e-6}, {kRepeats, 2}}, kAc)), 1, 1e-14);
  EXPECT_THAT([&] { coupling(experiment_of(saved, {{kTau, 1e-6}})); }, IsRefused("ask for ac"));

  const Signal half{.signs = {0, 1}};
  const Sequence echo = read_back(evaluate(frames(experiment_of("hahn", {}, half))));
  EXPECT_NEAR(alpha_of(experiment_of(echo, {{kTau, 1e-6}}, half)), 0.5, 1e-14);
  EXPECT_THAT(
      [&] {
        coupling(experiment_of(echo, {{kTau, 1e-6}}, kAc));
      },
      IsRefused("the same signs"));
}

TEST(Frames, ListASignalOnlyIfAFrameHasItsOwn) {
  const Frame plain{{0, 3, 4}, {1}};
  const Table table =
      evaluate(frames(experiment_of({plain, Frame{{0, 0, 1}, {1}, Components{2, 0, 0}}}, {})));
  EXPECT_THAT(table["signal_x"].numbers, ElementsAre(0, 2));
  EXPECT_THAT(table["signal_z"].numbers, ElementsAre(0.8, 0));
  EXPECT_EQ(evaluate(frames(experiment_of({plain}, {}))).columns.size(), table.columns.size() - 3);
}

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
