// Text far past the limits, and text whose reading is stopped.
#include <gmock/gmock.h>

#include "baht/core/base/stop.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/core/formats/system_file.h"
#include "tests/formats/refusal.h"

namespace baht::large_input_test {
namespace {

using testing::HasSubstr;

std::string repeated(std::string start, std::string_view piece, std::size_t bytes) {
  while (start.size() < bytes) start += piece;
  return start;
}

/// How often the reading asks whether to stop: once for every thousand or so cells, tokens and
/// stretches of bytes. It measures work without a clock.
int work_to_refuse(const std::string& file, const std::string& cause) {
  int asked = 0;
  const StopScope scope([&] { return ++asked < 0; });
  EXPECT_THAT(refusal_of([&] { read_sequence_file(file, "", {.steps = 1000}); }), HasSubstr(cause))
      << file.substr(0, 40);
  return asked;
}

TEST(LargeInput, IsNotReadPastTheLimit) {
  struct Case {
    std::string start, piece, cause;
  };
  for (const Case& text : std::vector<Case>{
           {"", "tau 90x ", "limit of 1000 steps"},
           {"", "tau\n90x\n", "limit of 1000 steps"},
           {"", "0,0,1,1\n", "limit of 1000 frames"},
           {"", "0 ", "limit of 1000 frames"},
           {"Fx", " 0", "limit of 1000 frames"},
           {"Fx,Fy,Fz,duration\n", "0,0,1,1\n", "line 1002: the table is past the limit"},
           {"angle (deg),delay\n", "90 , ", "more than 1024 cells"}}) {
    constexpr std::size_t kBytes = 200'000;
    const int small = work_to_refuse(repeated(text.start, text.piece, kBytes), text.cause);
    const int large = work_to_refuse(repeated(text.start, text.piece, 10 * kBytes), text.cause);
    // Reading the cells of the longer text would take 400 more, and its bytes take 20 a pass.
    EXPECT_LT(large - small, 100) << text.piece;
  }
}

TEST(LargeInput, ALongTableIsRefusedAtTheStepThatPassesTheLimit) {
  work_to_refuse(repeated("angle (deg),delay\n", "90,1us\n", 5000),
                 "line 502: the sequence is past");
  work_to_refuse(repeated("", "0,0,1,1\n0,1,0,1\n", 5000),
                 "pulses between them are past the limit");
}

TEST(LargeInput, WordsAreCountedWithoutTheirCountsAndDashes) {
  constexpr std::uint64_t kGroups = 40'000;
  const std::string text = repeated("", "(tau) x 8 - ", 12 * kGroups) + "tau";
  EXPECT_EQ(read_sequence(text, {.steps = 2 * kGroups + 1}).size(), kGroups + 1);
  EXPECT_THAT(refusal_of([&] { read_sequence(text, {.steps = 2 * kGroups}); }), HasSubstr("limit"));
}

TEST(LargeInput, AWideHeaderOverManyRowsIsRefusedBeforeTheyAreKept) {
  const std::string header = repeated("angle (deg),delay", ",a", 1000) + "\n";
  work_to_refuse(repeated(header, "1\n", 2000), "only 2 are known");
}

TEST(LargeInput, EveryReaderCanBeStopped) {
  const StopScope scope([] { return true; });
  for (const char* piece : {"tau ", ",", " ", "\n", "9", "1,", "τ", "X-", "\"", "(1)"}) {
    EXPECT_THROW(read_sequence(repeated("", piece, 300'000)), Stopped) << piece;
  }
  for (const auto& [start, piece] :
       std::vector<std::pair<const char*, const char*>>{{"x,y,z,length\n", "0,0,1,1ns\n"},
                                                        {"x,y,z,length\n", "\n"},
                                                        {"x,y,z,length\n\"", "a"},
                                                        {"", "0,0,1,1\n"},
                                                        {"{\"duration\": [", "1,"}}) {
    EXPECT_THROW(read_sequence_file(repeated(start, piece, 300'000), ""), Stopped) << start;
  }
  for (const char* start : {"# ", "signal: "}) {
    EXPECT_THROW(read_system_file(repeated(start, "z0", 300'000), ""), Stopped) << start;
  }
}

TEST(LargeInput, ADimensionPastTheLimitIsShownInFull) {
  EXPECT_THAT(
      refusal_of([] { read_system_file("spins: [{spin: 500000}]", "", {.dimension = 1'000'000}); }),
      HasSubstr("1000001, but the limit is 1000000"));
}

}  // namespace
}  // namespace baht::large_input_test
