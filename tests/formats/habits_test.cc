// Input as papers, spreadsheets, chats and other keyboards give it.
#include <gmock/gmock.h>

#include <fstream>
#include <numbers>
#include <sstream>

#include "baht/core/base/units.h"
#include "baht/core/formats/noise_text.h"
#include "baht/core/formats/notation/notation.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/core/formats/system_file.h"
#include "tests/formats/refusal.h"

namespace baht::habits_test {
namespace {

using testing::HasSubstr;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string typed(const std::string& text) {
  std::string steps;
  const std::string refusal = refusal_of([&] { steps = to_notation(read_sequence(text)); });
  return steps.empty() ? refusal : steps;
}

std::string saved(const std::string& text) {
  std::string steps;
  const std::string refusal =
      refusal_of([&] { steps = to_notation(read_sequence_file(text, "")); });
  return steps.empty() ? refusal : steps;
}

TEST(PaperPulses, AreTheirAngleAndAxis) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> forms = {
      {"180x", {"X", "x", "+X", "pi_x", "πx", "(π)x", "X180", "X_π", "π x", "pi_0", "πₓ"}},
      {"180-x", {"-X", "−X", "X̄", "(pi)_{-x}", "pi_(-x)", "π_–x", "180_-x", "π₋ₓ", "π_π", "πx̄"}},
      {"90y", {"Y/2", "pi/2_y", "(π/2)y", "( π / 2 ) y", "90°_y", "(90°)y", "90° y", "y90"}},
      {"90y", {"Y_{pi/2}", "Y(90)", "Ry(pi/2)", "R_y(90°)", "0.5pi_y", "0,5π_y", "90_90"}},
      {"90-y", {"-Y/2", "Ȳ/2", "-y90", "(PI/2)-Y", "90deg_-y"}},
      {"270x", {"3pi/2_x", "3*pi/2_x", "(3π/2)_x", "X270"}},
      {"-90x", {"-pi/2_x", "(-π/2)x", "Rx(-pi/2)"}},
      {"180@30", {"(π)_{π/6}", "pi@30", "pi@pi/6", "180_30", "π_30°"}},
      {"90z", {"Z/2", "pi/2_z", "Rz(π/2)"}},
      {"-180z", {"-Z"}},
      {"45x:rf", {"X/4:RF", "(pi/4)_x:rf"}}};
  for (const auto& [step, words] : forms) {
    for (const std::string& word : words) {
      EXPECT_EQ(typed(word), step) << word;
      EXPECT_EQ(typed("tau/2 " + word + " 1us"), "0.5tau " + step + " 1us") << word;
    }
  }
}

TEST(PaperPulses, AnAxisJoinsOnlyAnAngleAndCountsOnlyBeforeANumber) {
  for (const auto& [text, steps] : Pairs{{"90 X 180@30 Y X/2 -Y", "90x 180@30 180y 90x 180-y"},
                                         {"180@30,90 x", "180@30 90x"},
                                         {"180x:ch1 X", "180x:ch1 180x"},
                                         {"(tau) X 8", "(tau)*8"},
                                         {"(tau)^8 X", "(tau)*8 180x"},
                                         {"(tau)x8 Y", "(tau)*8 180y"},
                                         {"(tau) X 250 ns", "(tau)*1 180x 250ns"},
                                         {"((π/2)x tau) X", "(90x tau)*1 180x"}}) {
    EXPECT_EQ(typed(text), steps) << text;
  }
}

TEST(PaperPulses, ThatCouldMeanTwoThingsAreRefused) {
  for (const auto& [text, cause] : Pairs{{"pi/2", "no axis"},
                                         {"tau π tau", "no axis"},
                                         {"π/2–τ–π", "no axis"},
                                         {"tau pi_2", "plainly in degrees"},
                                         {"tau pi@1.57", "plainly in degrees"},
                                         {"Rx(1.57)", "plainly in degrees"},
                                         {"X_1", "plainly in degrees"},
                                         {"X/0", "write X/2"},
                                         {"tau 180x x8", "not a step"},
                                         {"tau 1_000", "not a step"},
                                         {"tau (9 0)x", "bare number"},
                                         {"tau pi_{phi}", "needs an axis"},
                                         {"(tau) X90", "ambiguous"},
                                         {"(tau) X 8 Y", "ambiguous"}}) {
    EXPECT_THAT(typed(text), HasSubstr(cause)) << text;
  }
}

TEST(Dashes, StandBetweenSteps) {
  for (const auto& [text, steps] :
       Pairs{{"pi/2_x - tau - pi_y - tau - pi/2_y", "90x tau 180y tau 90y"},
             {"X/2 – τ — -Y -- τ −\nX", "90x tau 180-y tau 180x"},
             {"(π/2)x–200 ns–(π)-y–τ", "90x 200ns 180-y tau"},
             {"90-x-1e-6s--X", "90-x 1us 180-x"},
             {"X/2-(tau-X-tau)*8-X/2", "90x (tau 180x tau)*8 90x"},
             {"90x-(tau)-90x", "90x (tau)*1 90x"},
             {"X/2 - (tau X tau)*8 - X/2", "90x (tau 180x tau)*8 90x"},
             {"tau - 90x 90-y - tau - tau", "tau 90x 90-y tau tau"},
             {"180@30,90-y", "180@30 90-y"},
             {"(tau)-90x", "(tau)*1 -90x"}}) {
    EXPECT_EQ(typed(text), steps) << text;
  }
}

TEST(Dashes, ThatCouldBeAMinusAreRefused) {
  for (const auto& [text, cause] : Pairs{{"90x - 2tau - 20ns - 90x", "column 12: '-' is ambiguous"},
                                         {"tau-20ns", "subtract"},
                                         {"tau-20ns~1MHz@x", "subtract"},
                                         {"tau X tau − X tau", "minus sign"},
                                         {"X Y - X - Y", "minus sign"},
                                         {"tau - 90x -90y - tau", "minus sign"},
                                         {"- X tau", "between two steps"},
                                         {"(tau -) X", "between two steps"},
                                         {"tau - - X", "between two steps"},
                                         {"tau X -", "between two steps"}}) {
    EXPECT_THAT(typed(text), HasSubstr(cause)) << text;
  }
}

TEST(PaperPulses, UnderACommentedHeaderAreStillATable) {
  EXPECT_EQ(saved("# angle axis duration\npi/2 x 20ns\n"), "20ns~12.5MHz@x");
  EXPECT_EQ(saved("# angle(deg) axis duration\n90 x 20ns\n- - 1us\n"), "20ns~12.5MHz@x 1us");
  EXPECT_EQ(saved("# angle axis duration\npi/2_x 20ns\n"), "90x 20ns");
}

TEST(AngularFrequencies, EachValueOfTheSharedTableIsReadExactly) {
  std::ifstream table(BAHT_VALUES);
  int rows = 0;
  for (std::string line; std::getline(table, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream cells(line);
    std::string text, unit, value;
    std::getline(cells, text, '\t') >> unit >> value;
    const Quantity quantity = unit == "Hz"  ? Quantity::kFrequency
                              : unit == "s" ? Quantity::kTime
                                            : Quantity::kPureNumber;
    if (value == "refused") {
      EXPECT_THROW(parse_value(text, quantity, "f"), InvalidInput) << text;
    } else {
      EXPECT_EQ(parse_value(text, quantity, "f"), std::stod(value)) << text;
    }
    ++rows;
  }
  EXPECT_GT(rows, 50);
}

TEST(AngularFrequencies, MakeRangesAndLists) {
  const auto values = [](const char* text) {
    return parse_values(text, Quantity::kFrequency, "f");
  };
  constexpr double kTurn = 2 * std::numbers::pi;
  EXPECT_THAT(std::get<Range>(values("1..6rad/us/61")),
              testing::FieldsAre(1e6 / kTurn, 6e6 / kTurn, 61, false));
  EXPECT_THAT(std::get<Range>(values("-2pi*1..2pi*2MHz/5")),
              testing::FieldsAre(-1e6, 2e6, 5, false));
  EXPECT_THAT(std::get<1>(values("2π×1,2MHz")), testing::ElementsAre(1e6, 2e6));
  EXPECT_THAT(std::get<1>(values("1*2pi，2*2pi MHz")), testing::ElementsAre(1e6, 2e6));
  EXPECT_THAT(refusal_of([&] { values("0..6rad/us"); }), HasSubstr("no count"));
  EXPECT_THAT(refusal_of([&] { values("2pi*1..2rad/us/3"); }), HasSubstr("one value or for all"));
  EXPECT_THAT(refusal_of([&] { values("3/us"); }), HasSubstr("turns or radians"));
}

TEST(AngularFrequencies, AreReadInSegmentsTablesAndSystems) {
  for (const char* rate : {"2pi*25MHz", "2π × 25 MHz", "2*pi*25rad/us", "2pi*25 Mrad/s"}) {
    EXPECT_EQ(typed(fmt::format("20ns~{0}@x~{0}@-z", rate)), "20ns~25MHz@x~-25MHz@z") << rate;
  }
  const Sequence slow = {Segment{{0, 1e-6}, 3e6 / (2 * std::numbers::pi)}};
  for (const char* file :
       {"1us~3 rad/µs@x", "rabi (rad/us),duration\n3,1us", "rabi duration\n3 rad/us 1us",
        "rabi_rad_per_us,duration\n3,1us", "rabi,duration\nMrad/s,us\n3,1"}) {
    EXPECT_TRUE(read_sequence_file(file, "") == slow) << file;
  }
  for (const char* file :
       {"rabi/2π (MHz),duration\n1.5,1us", "rabi (2pi MHz),duration\n1.5,1us",
        "rabi (MHz);duration\n2pi*1,5;1us", "rabi (MHz),duration\n1.5*2pi,1us"}) {
    EXPECT_EQ(saved(file), "1us~1.5MHz@x") << file;
  }
  EXPECT_THAT(saved("rabi\tduration\n2pi*1,250MHz\t1us"), HasSubstr("thousands"));

  const auto entry = [](const char* file) {
    return read_system_file(file, "").hamiltonian.matrix.value().entries.at(0).real();
  };
  EXPECT_EQ(entry("matrix: [[2pi*3MHz, 0], [0, 0]]"), 3e6);
  EXPECT_EQ(entry("matrix: [[3 rad/us, 0], [0, 0]]"), 3e6 / (2 * std::numbers::pi));
  EXPECT_EQ(entry("matrix: {unit: rad/µs, rows: [[3, 0], [0, 0]]}"), 3e6 / (2 * std::numbers::pi));
}

TEST(UnitRow, GivesEachColumnItsUnit) {
  for (const char* file : {"angle\tphase\tdelay\ndeg\tdeg\tns\n90\t90\t300\n",
                           "angle phase delay\n(deg) [°] (µs)\n90 90 0.3\n",
                           "note;angle (deg);axis;delay\n\nunits;degrees;-;ns\n1st;90;y;300\n",
                           "type,angle,axis,delay\n,rad,,s\npulse,pi/2,y,3e-7\n"}) {
    EXPECT_EQ(saved(file), "90y 300ns") << file;
  }
  EXPECT_EQ(saved("Fx,Fy,Fz,duration\n,,,ms\n0,0,1,2\n"), "2ms");
  EXPECT_EQ(saved("Fx,Fy,Fz,duration (ms)\n-,-,-,---\n0,0,1,2\n"), "2ms");
  EXPECT_EQ(saved("angle,delay\ndeg,tau\n90,2\n"), "90x 2tau");
  EXPECT_THAT(read_noise_file("f,PSD\nkHz,kHz^2/Hz\n1,2\n3,4\n", "").densities_hz2_per_hz,
              testing::ElementsAre(2e6, 4e6));
}

TEST(UnitRow, IsNotMistakenForAStepNorAStepForIt) {
  EXPECT_EQ(saved("angle (deg),delay\n,tau\n90,tau\n"), "tau 90x tau");
  EXPECT_EQ(saved("note,angle (deg)  ,axis\nns,90,x\n"), "90x");
  for (const auto& [file, cause] :
       Pairs{{"angle,delay (us)\ndeg,ns\n90,1\n", "line 2 gives the unit 'ns' to 'delay (us)'"},
             {"angle,delay\ngrad,ns\n90,1\n", "'grad' under 'angle' is not known"},
             {"angle,axis,delay\npi/2,x,ns\n90deg,x,1ns\n", "line 2"},
             {"angle,delay\n90deg,1ns\ndeg,ns\n", "line 3"}}) {
    EXPECT_THAT(saved(file), HasSubstr(cause)) << file;
  }
}

TEST(FullWidth, CharactersAreTheirAscii) {
  EXPECT_EQ(typed("９０ｘ　（ｔａｕ，Ｙ／２）＊８；２５０㎱ ＃ 回波"), "90x (tau 90y)*8 250ns");
  EXPECT_EQ(typed("ＸＹ８－２"), typed("xy8-2"));
  EXPECT_EQ(saved("angle（deg），delay（ns）\n９０，３００\n180,100\n"), "90x 300ns 180x 100ns");
  EXPECT_EQ(saved("Fx,０,0\nFy,0,0\nFz,１,1\ntau,２,1\n"), "2tau tau");
  EXPECT_EQ(saved("０，０，１，２\n０，０，１，１\n"), "2tau tau");
  EXPECT_TRUE(read_system_file("spins：［｛spin：３／２｝］", "") ==
              read_system_file("spins: [{spin: 3/2}]", ""));
}

TEST(FullWidth, PunctuationInNotesAndTitlesIsOnlyText) {
  EXPECT_EQ(saved("angle（deg）,delay,note\n９０,1us,第一，＂第二\n"), "90x 1us");
  EXPECT_EQ(saved("４月\n0,0,1,2\n0,0,1,1\n"), "2tau tau");
  EXPECT_THAT(saved("angle (deg),phase (deg),delay\n90，0,300\n"), HasSubstr("one number"));
}

TEST(Markdown, AFenceIsLeftOut) {
  for (const char* text : {"```\n90x 1us\n```\n", "# Echo\n```text\r\n90x 1us\r\n```", "`90x 1us`",
                           "```90x\n1us```", "````90x\n1us # `a`\n````"}) {
    EXPECT_EQ(typed(text), "90x 1us") << text;
    EXPECT_EQ(saved(text), "90x 1us") << text;
  }
  EXPECT_EQ(saved("```csv\nangle (deg),delay\n90,1us\n```\n"), "90x 1us");
  EXPECT_EQ(dimension(read_system_file("```yaml\nspins: [{spin: 1}]\n```\n", "")), 3U);
  EXPECT_THAT(saved("```\ntau\n90q\n```\n"), testing::StartsWith("line 3, column 1"));
}

TEST(Markdown, NoStepIsDroppedWithAFence) {
  EXPECT_EQ(saved("90y\n```tau\n90x\n```\n"), "90y tau 90x");
  EXPECT_THAT(saved("```\n90x\n```\n```\n90y\n```\n"), HasSubstr("one pair"));
}

TEST(Markdown, ATableHasBarsBetweenItsCells) {
  EXPECT_EQ(saved("| angle (deg) | axis | delay |\n| --- | :-: | --: |\n| 90 | y | 1 us |\n"),
            "90y 1us");
}

}  // namespace
}  // namespace baht::habits_test
