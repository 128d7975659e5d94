#include "baht/core/run/stream.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>
#include <latch>
#include <limits>
#include <numeric>
#include <random>
#include <thread>
#include <utility>

#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/response.h"
#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/sequence_text.h"

namespace baht {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Each row holds its index, that index as a text if it is odd, and `score(index)`.
Job numbered(
    std::uint64_t points, std::size_t rows_per_point, double seconds_per_point,
    std::function<double(std::uint64_t)> score = [](std::uint64_t) { return 0.0; }) {
  return {.columns = {{"row"}, {"odd", "", ColumnKind::kText}, {"score"}},
          .points = points,
          .rows_per_point = rows_per_point,
          .seconds_per_point = seconds_per_point,
          .ranking = Ranking{2},
          .fill = [=](Block& block) {
            for (std::size_t i = 0; i < block.points * rows_per_point; ++i) {
              const std::uint64_t row = block.first_point * rows_per_point + i;
              block.set(0, i, static_cast<double>(row));
              if (row % 2 == 1) block.set_text(1, i, std::to_string(row));
              block.set(2, i, score(row));
            }
          }};
}

std::vector<double> counting(std::uint64_t first, std::size_t count) {
  std::vector<double> values(count);
  std::iota(values.begin(), values.end(), static_cast<double>(first));
  return values;
}

/// One column of the result, from chunks that must keep the promises of Chunk.
std::vector<double> streamed(const Job& job, const Selection& selection, int threads,
                             std::string_view column) {
  Workers workers(threads);
  std::vector<double> values;
  double progress = 0;
  const std::thread::id caller = std::this_thread::get_id();
  stream(job, selection, {}, workers, {.write = [&](const Chunk& chunk) {
           EXPECT_EQ(std::this_thread::get_id(), caller);
           EXPECT_EQ(chunk.offset, (selection.top ? 0 : selection.offset) + values.size());
           EXPECT_LE(std::exchange(progress, chunk.progress), chunk.progress);
           const std::vector<double>& numbers = chunk.table[column].numbers;
           EXPECT_EQ(numbers.size(), chunk.table.rows);
           values.insert(values.end(), numbers.begin(), numbers.end());
         }});
  EXPECT_EQ(progress, 1);
  return values;
}

TEST(Stream, ThreadsBlocksAndOffsetsDoNotChangeABit) {
  Job job = coupling({.sequence = read_sequence("tau 35@20 2tau (90y 0.3tau 170x tau)*5"),
                      .sweep = {{Parameter::kDetuning, Range{-2e6, 3e6, 41}},
                                {Parameter::kDuration, Range{0, 6e-6, 67}}}});
  job.seconds_per_point = 0;
  const std::vector<double> whole = streamed(job, {}, 1, "ax");
  ASSERT_EQ(whole.size(), 41 * 67);
  for (const double cost : {1e-6, 7e-5, 1e-3, 1.0}) {
    job.seconds_per_point = cost;
    for (const int threads : {1, 3}) {
      const std::vector<double> part = streamed(job, {.offset = 13}, threads, "ax");
      ASSERT_EQ(part.size(), whole.size() - 13);
      EXPECT_EQ(std::memcmp(part.data(), &whole[13], part.size() * sizeof(double)), 0) << cost;
    }
  }
}

TEST(Stream, ASliceMayCutThroughPoints) {
  for (const double cost : {0.0, 1e-3, 1.0}) {
    const Job job = numbered(7, 3, cost);
    for (std::uint64_t offset = 0; offset <= 21; ++offset) {
      for (const std::uint64_t limit :
           {1UL, 2UL, 10UL, std::numeric_limits<std::uint64_t>::max()}) {
        EXPECT_EQ(streamed(job, {.offset = offset, .limit = limit}, 2, "row"),
                  counting(offset, std::min(limit, 21 - offset)));
      }
    }
  }
}

TEST(Stream, ColumnsComeAsAskedAndHoldNothingOfEarlierBlocks) {
  const Table table = evaluate(numbered(999, 3, 1), {.columns = {"odd", "row"}, .offset = 1});
  ASSERT_EQ(table.columns.size(), 2);
  EXPECT_EQ(table.columns[1].info.name, "row");
  ASSERT_EQ(table.columns[0].texts.size(), 2996);
  for (std::size_t row = 1; row <= table.rows; ++row) {
    ASSERT_EQ(table.columns[0].texts[row - 1], row % 2 == 1 ? std::to_string(row) : "");
  }
  EXPECT_THROW(table["score"], std::out_of_range);
}

TEST(Stream, TopIsTheStartOfAStableSort) {
  std::mt19937 random(7);
  const std::vector<std::function<double(int)>> shapes = {
      [&](int) { return static_cast<double>(random()); },
      [&](int) { return static_cast<double>(random() % 5); },
      [&](int) { return random() % 900 == 0 ? kInfinity : -kInfinity; },
      [](int row) { return row; },
      [](int row) { return row / 100; },
      [](int) { return 0; }};
  for (const auto& shape : shapes) {
    std::vector<double> scores(6000);
    for (int row = 0; row < 6000; ++row) scores[row] = shape(row);
    for (const bool largest_first : {true, false}) {
      std::vector<double> sorted = counting(5, 5990);
      std::ranges::stable_sort(sorted, {}, [&](double row) {
        return (largest_first ? -1 : 1) * scores[static_cast<std::size_t>(row)];
      });
      for (const double cost : {0.0, 3e-5}) {
        Job job = numbered(3000, 2, cost, [&](std::uint64_t row) { return scores[row]; });
        job.ranking->largest_first = largest_first;
        for (const std::size_t top : {1, 2, 17, 700, 9000}) {
          const Selection wanted{.columns = {"row"}, .offset = 5, .limit = 5990, .top = top};
          const std::vector<double> best(sorted.data(), sorted.data() + std::min(top, 5990UL));
          EXPECT_EQ(streamed(job, wanted, 3, "row"), best) << "top " << top;
        }
      }
    }
  }
}

TEST(Stream, ABadSelectionIsRefusedByName) {
  Job job = numbered(10, 2, 0);
  const auto expect_refusal = [&job](const Selection& selection, const char* words) {
    EXPECT_THAT([&] { evaluate(job, selection); }, ThrowsMessage<InvalidInput>(HasSubstr(words)));
  };
  expect_refusal({.columns = {"rwo"}}, "'rwo', but each must be one of row, odd, score");
  expect_refusal({.columns = {"row", "row"}}, "'row' twice");
  expect_refusal({.offset = 21}, "offset is 21");
  expect_refusal({.limit = 0}, "limit is 0");
  expect_refusal({.top = 0}, "top is 0");
  expect_refusal({.top = 100'001}, "limit of 100000");
  job.ranking.reset();
  expect_refusal({.top = 1}, "does not rank");
}

TEST(Stream, NanIsRefusedInAnyPlaceButInfinityIsAValue) {
  for (std::uint64_t bad = 0; bad < 43; ++bad) {
    const Job job = numbered(43, 1, 1e-4, [bad](auto row) { return row == bad ? NAN : 1.0; });
    const auto refusal =
        ThrowsMessage<InvalidInput>(HasSubstr(fmt::format("score in row {} ", bad)));
    EXPECT_THAT([&] { evaluate(job); }, refusal);
    EXPECT_THAT([&] { evaluate(job, {.columns = {"row"}, .top = 1}); }, refusal);
    EXPECT_EQ(evaluate(job, {.offset = bad + 1}).rows, 42 - bad);
  }
  const Job job = numbered(43, 1, 0, [](auto row) { return row % 3 ? kInfinity : -kInfinity; });
  EXPECT_EQ(evaluate(job)["score"].numbers[3], -kInfinity);
}

TEST(Stream, EachNoteIsSentOnce) {
  Job job = numbered(50, 1, 1);
  job.notes = {"from the job"};
  job.fill = [fill = job.fill](Block& block) {
    fill(block);
    block.notes.emplace_back(block.first_point < 30 ? "early" : "late");
  };
  Workers workers(2);
  for (const Selection& selection : {Selection{}, Selection{.top = 2}}) {
    std::vector<std::string> notes;
    stream(job, selection, {}, workers, {.write = [&](const Chunk& chunk) {
             notes.insert(notes.end(), chunk.table.notes.begin(), chunk.table.notes.end());
           }});
    EXPECT_THAT(notes, ElementsAre("from the job", "early", "late"));
  }
}

TEST(Stream, ALongPointReportsProgressAndStopsWhenTheConsumerIsGone) {
  std::atomic<int> started = 0;
  std::atomic<int> stopped = 0;
  Job job = numbered(1'000'000'000'000, 1, 1);
  job.fill = [&](Block& block) {
    ++started;
    while (!block.stop.stop_requested()) std::this_thread::yield();
    ++stopped;
    throw Stopped();
  };
  bool reported = false;
  const Consumer consumer{.write = [&](const Chunk& chunk) { reported = chunk.table.rows == 0; },
                          .gone = [&] { return reported && started > 0; }};
  Workers workers(2);
  EXPECT_THROW(stream(job, {}, {}, workers, consumer), Stopped);
  EXPECT_LE(started, 2);
  EXPECT_EQ(stopped, started);
}

TEST(Stream, WorkWithNoStopTokenStopsOnAWorkerAndOnTheCallingThread) {
  for (const double seconds : {1.0, 1e-6}) {
    std::atomic<bool> started = false;
    Job job = numbered(1, 1, seconds);
    job.fill = [&](Block&) {
      for (started = true;;) poll_stop();
    };
    const Consumer consumer{.write = [](const Chunk&) {}, .gone = [&] { return started.load(); }};
    Workers workers(1);
    EXPECT_THROW(stream(job, {}, {}, workers, consumer), Stopped);
  }
}

TEST(Stream, ALongSequenceStillFillsTheVectorLanes) {
  Experiment experiment;
  for (int i = 1; i <= 50'000; ++i) {
    experiment.sequence.emplace_back(Delay{.seconds = 1e-9 * i});
    experiment.sequence.emplace_back(Pulse{90, 1e-3 * i});
  }
  experiment.settings[Parameter::kRabi] = 1e7;
  const auto blocks_of = [](Job job) {
    std::atomic<int> blocks = 0;
    job.fill = [&](Block&) { ++blocks; };
    evaluate(job);
    return blocks.load();
  };
  experiment.sweep = {{Parameter::kDetuning, Range{1e3, 1e6, 64}}};
  EXPECT_LE(blocks_of(coupling(experiment)), 2);
  experiment.sweep[0].parameter = Parameter::kFrequency;
  // Any vector has at least two lanes.
  EXPECT_LE(blocks_of(response(experiment)), 32);
}

TEST(Stream, AnEstimateCountsTheStartAndWholeVectors) {
  Job job = numbered(1000, 1, 0.5);
  job.start_seconds = 7;
  job.points_together = 8;
  EXPECT_EQ(estimate(job, {.limit = 1}, {}, 1).seconds, 7 + 8 * 0.5);
  EXPECT_EQ(estimate(job, {}, {}, 1).seconds, 7 + 1000 * 0.5);
}

TEST(Stream, ABlockedConsumerHoldsNoWorkerAndFewBlocks) {
  std::atomic<int> computed = 0;
  const Job endless = numbered(1'000'000'000'000, 1, 1, [&](auto) { return ++computed; });
  Workers workers(1);
  std::size_t other_rows = 0;
  const auto run_another_job = [&](const Chunk&) {
    stream(numbered(500, 1, 1), {}, {}, workers,
           {.write = [&](const Chunk& chunk) { other_rows += chunk.table.rows; }});
    throw std::domain_error("the consumer's own error");
  };
  EXPECT_THROW(stream(endless, {}, {}, workers, {.write = run_another_job}), std::domain_error);
  EXPECT_EQ(other_rows, 500);
  EXPECT_LE(computed, 4);
}

TEST(Stream, ATinyJobRunsOnTheCallingThread) {
  const std::thread::id caller = std::this_thread::get_id();
  const auto here = [caller](auto) { return std::this_thread::get_id() == caller; };
  EXPECT_THAT(evaluate(numbered(1, 1, 1e-6, here))["score"].numbers, ElementsAre(1));
  EXPECT_THAT(evaluate(numbered(1, 1, 1e-2, here))["score"].numbers, ElementsAre(0));
}

TEST(Workers, EveryThreadRunsAtOnceHoweverFewTheCores) {
  const int threads = static_cast<int>(std::thread::hardware_concurrency()) + 1;
  const auto all_running = std::make_shared<std::latch>(threads);
  Workers workers(threads);
  EXPECT_EQ(workers.threads(), threads);
  for (int i = 0; i < threads; ++i) workers.enqueue([=] { all_running->arrive_and_wait(); });
  all_running->wait();
}

}  // namespace
}  // namespace baht
