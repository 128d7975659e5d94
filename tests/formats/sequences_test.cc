#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/formats/notation/catalogue.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/sequence_text.h"
#include "tests/formats/refusal.h"

namespace baht {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string refusal(std::string_view text, const Limits& limits = {}) {
  return refusal_of([&] { read_sequence(text, limits); });
}

TEST(Notation, ReadsEveryKindOfStep) {
  const Sequence expected = {Pulse{90, 0},
                             Pulse{180, 270},
                             Pulse{-35.3, 120},
                             ZRotation{-90},
                             Group{{Delay{0.5, 0}, Delay{0, 250e-9}}, 8},
                             Delay{2, 1e-6}};
  EXPECT_EQ(parse_notation("90x 180-y -35.3@120 90-z (0.5tau 250ns)*8 2tau+1us"), expected);
}

TEST(Notation, ARepeatedWordIsTheSameStepInEveryGroup) {
  std::string text = "tau (90x tau (1us 90x)*2 tau 1us)*3 90x tau";
  for (int i = 0; i < 600; ++i) text += fmt::format(" {}y", i * i % 211);
  EXPECT_EQ(to_notation(parse_notation(text)), text);
}

TEST(Notation, TypedVariantsReadLikeTheCleanText) {
  for (const auto& [typed, clean] :
       Pairs{{"TAU;90−Y\t2Τ # 90q\r\n250 NS", "tau 90-y 2tau 250ns"},
             {"2*tau, 2 × τ,tau/2", "2tau 2tau 0.5tau"},
             {"90°x 90 -y 180 @ 30 \"90+x\"", "90x 90-y 180@30 90x"},
             {"(tau) * 1e6 (tau)x8 (tau) x 8 (tau)×8 (tau)",
              "(tau)*1000000 (tau)*8 (tau)*8 (tau)*8 (tau)*1"},
             {"0,5tau 180@30,2tau 35,3@22,5 tau 0,25 µs", "0.5tau 180@30 2tau 35.3@22.5 tau 250ns"},
             {"(tau)*8,90x,180@30,180@60,250 ns", "(tau)*8 90x 180@30 180@60 250ns"}}) {
    EXPECT_EQ(to_notation(parse_notation(typed)), clean);
  }
}

TEST(Notation, ARefusalCountsLinesAndCharacters) {
  EXPECT_THAT(refusal("tau\r\nτ 1µs 90q"), StartsWith("line 2, column 7: '90q'"));
  EXPECT_THAT(refusal("180@30,180@60,90q"), StartsWith("line 1, column 15: '90q'"));
  EXPECT_THAT(refusal("tau (tau (90x)"), StartsWith("line 1, column 5: '('"));
}

TEST(Notation, ARefusalNamesTheCause) {
  for (const auto& [text, cause] : Pairs{{"180@30,0,5tau", "ambiguous"},
                                         {"1,250ns", "thousands"},
                                         {"(tau)*1,000", "thousands"},
                                         {"(tau) x90", "ambiguous"},
                                         {"tau)", "closes nothing"},
                                         {"()*2", "empty group"},
                                         {"# tau", "empty"},
                                         {"(tau)*0", "count"},
                                         {"(tau)*2.5", "count"},
                                         {"(tau)*", "count"},
                                         {"tau*2", "closing bracket"},
                                         {"-1us", "negative"},
                                         {"-tau", "negative"},
                                         {"1e999x", "finite"},
                                         {"tau/0", "not a step"},
                                         {"90 tau", "bare number"},
                                         {"[tau]*2", "round brackets"},
                                         {"My echo\ntau 180x tau", "title"}}) {
    EXPECT_THAT(refusal(text), AllOf(StartsWith("line 1, column "), HasSubstr(cause))) << text;
  }
}

TEST(Notation, LimitsAreMetExactly) {
  const Limits limits{.steps = 4, .nesting = 2, .repeats = 12};
  EXPECT_EQ(parse_notation("((tau 90x)*3)*4", limits).size(), 1);
  EXPECT_THAT(refusal("((tau 90x)*3)*5", limits), HasSubstr("limit of 12 times"));
  EXPECT_THAT(refusal("((tau 90x)*3)*4 tau", limits), HasSubstr("limit of 4 steps"));
  EXPECT_THAT(refusal("1@1,1@1,1@1,1@1,1@1", limits), HasSubstr("limit of 4 steps"));
  EXPECT_THAT(refusal("(((tau)))", limits), HasSubstr("limit of 2 nested"));
  EXPECT_THAT(refusal(std::string(1'000'000, '(')), HasSubstr("column 17"));
  EXPECT_THAT(refusal("((tau)*4294967296)*4294967296"), HasSubstr("limit"));
}

TEST(Catalogue, EverySequenceHasItsStatedNumberOfPulses) {
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.member != nullptr) continue;
    int pulses = 0;
    for (const Step& step : read_sequence(entry.name))
      pulses += std::holds_alternative<Pulse>(step);
    EXPECT_EQ(std::to_string(pulses), entry.pulses) << entry.name;
  }
}

TEST(Catalogue, CaseAndSeparatorsAreFree) {
  for (const auto& [typed, name] : Pairs{{"DROID-60", "droid60"},
                                         {"WAHUHA+Echo", "wahuha-echo"},
                                         {"XY-8", "xy8"},
                                         {" xy 16\n", "xy16"},
                                         {"XY–8_4", "xy8-4"},
                                         {"CPMG1e3", "cpmg-1000"},
                                         {"udd 5", "udd-5"}}) {
    EXPECT_EQ(read_sequence(typed), read_sequence(name)) << typed;
  }
}

TEST(Catalogue, FamiliesStayFolded) {
  EXPECT_EQ(to_notation(read_sequence("cpmg-1000000000")), "(0.5tau 180y 0.5tau)*1000000000");
  EXPECT_EQ(read_sequence("xy8-4"), (Sequence{Group{read_sequence("xy8"), 4}}));
}

TEST(Catalogue, UhrigDelaysAreMirroredAndAddUpExactly) {
  for (const int n : {1, 2, 5, 6, 64, 1001}) {
    const Sequence steps = read_sequence(fmt::format("udd-{}", n));
    ASSERT_EQ(steps.size(), 2 * n + 1);
    EXPECT_TRUE(std::equal(steps.begin(), steps.end(), steps.rbegin()));
    double time = 0;
    for (std::size_t j = 1; 2 * j - 2 < steps.size(); ++j) {
      time += std::get<Delay>(steps[2 * j - 2]).taus;
      const double angle = std::numbers::pi * static_cast<double>(j) / (n + 1);
      EXPECT_NEAR(time / n, (1 - std::cos(angle)) / 2, 1e-15);
    }
    EXPECT_EQ(time, n);
  }
}

TEST(Catalogue, AWrongNameSaysWhatWasProbablyMeant) {
  for (const auto& [text, advice] : Pairs{{"wahuah", "mean wahuha?"},
                                          {"xy84", "mean xy8-4?"},
                                          {"droid", "mean droid60?"},
                                          {"cmpg-8", "mean cpmg-8?"},
                                          {"xy16-4", "mean xy16?"},
                                          {"zebra", "one of ramsey, hahn"},
                                          {"udd", "udd-4"},
                                          {"cpmg-N", "cpmg-4"},
                                          {"xy8-0", "at least 1"},
                                          {"cpmg-1e13", "limit"},
                                          {"udd-500000", "limit"},
                                          {"xy8.seq", "no such file"},
                                          {"runs/echo", "no such file"}}) {
    EXPECT_THAT(refusal(text), AllOf(HasSubstr(quote(text)), HasSubstr(advice)));
  }
}

TEST(SequenceFile, MayHoldOnlyAName) {
  EXPECT_EQ(read_sequence_file("\xEF\xBB\xBF# Monday\r\nXY-8 # ac\r\n", "a.seq"),
            read_sequence("xy8"));
}

TEST(SequenceFile, IsNamedInRefusals) {
  EXPECT_THAT(refusal_of([] { read_sequence_file("tau\r90q", "a.seq"); }),
              StartsWith("'a.seq': line 2, column 1: '90q'"));
}

}  // namespace
}  // namespace baht
