// What the command line adds to systems and sensing: flags, files, closing words and plots.
#include <gmock/gmock.h>

#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

Outcome run(const std::string& command) {
  Launch launch{.files = {{"pair.yaml",
                           "spins: [{spin: 1/2}, {spin: 1/2}]\n"
                           "terms: [{strength: 10kHz, dipolar: [0, 1]}]"}}};
  std::istringstream words(command);
  for (std::string word; words >> word;) launch.words.push_back(word);
  return run_baht(launch);
}

std::string svg(const std::string& command) {
  const Folder folder;
  const Outcome outcome = run(command + " --plot " + (folder.path() / "a.svg").string());
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return read_file(folder.path() / "a.svg");
}

// A Lorentzian line leaves exp(−πwt), so the best t is 1/(2πw) = 1 µs, where the sensitivity is
// √e/(2πγ√t) and first-order theory lacks the √e.
const std::string kRamsey =
    "sensitivity ramsey --linewidth 159.154943kHz --lineshape Lorentzian --gamma 28GHz/T ";

TEST(Sensitivity, EndsWithTheBestPointAndWhatFirstOrderPromised) {
  const std::string out = run(kRamsey + "--duration 0.5..2us/4").out;
  EXPECT_THAT(out, HasSubstr("The best sensitivity is 9.372 nT/√Hz, at duration 1 µs.\n"));
  EXPECT_THAT(out, HasSubstr("promised 5.684 nT/√Hz there: 1.649 times better.\n"));
  EXPECT_THAT(out, Not(HasSubstr("beyond")));
  EXPECT_THAT(run(kRamsey + "--duration 2..4us/3").out, HasSubstr("may lie beyond"));
  EXPECT_THAT(run(kRamsey + "--duration 1us").out, Not(HasSubstr("best")));
}

TEST(Sensitivity, KeepsItsWordsOutOfCsv) {
  const Outcome outcome = run(kRamsey + "--duration 0.5..2us/4 --format csv");
  EXPECT_THAT(outcome.out, Not(HasSubstr("best")));
  EXPECT_THAT(outcome.err, HasSubstr("note: The best sensitivity is 9.372 nT/√Hz"));
}

TEST(Magnus, ListsASystemsProductsBelowEachOrder) {
  const std::string command = "magnus ramsey --system pair.yaml --tau 1us --order 1";
  EXPECT_THAT(run(command).out, ContainsRegex("\n +20 kHz  z0 z1\n +-10 kHz  [xy]0 [xy]1\n"));
  EXPECT_THAT(run(command + " --products 1").out, ContainsRegex("z0 z1\n +5 kHz  in further"));
  EXPECT_THAT(run(command + " --products 0").out, Not(HasSubstr("z0 z1")));
  EXPECT_THAT(run(command + " --format csv").out, Not(HasSubstr("product")));
}

TEST(Flags, TakeOtherSpellings) {
  const std::string command = "coupling xy4 --detuning 1MHz --tau 100ns --rabi 20MHz --spacing ";
  const Outcome plain = run(command + "centre --angle-error 0.02");
  EXPECT_EQ(plain.status, 0) << plain.err;
  EXPECT_EQ(run(command + "Center --angle-error 2%").out, plain.out);
  EXPECT_NE(run(command + "gap --angle-error 2%").out, plain.out);
}

TEST(Plots, ShowFirstOrderBesideExact) {
  const std::string response = svg("response xy8 --tau 250ns --frequency 0..4MHz/9");
  EXPECT_THAT(response, HasSubstr(">first order<"));
  EXPECT_THAT(response, HasSubstr(">filter function (µs²)<"));
  EXPECT_THAT(response, HasSubstr(">frequency (MHz)<"));
  EXPECT_THAT(svg(kRamsey + "--duration 0.5..2us/4"), HasSubstr(">sensitivity (nT/√Hz)<"));
}

}  // namespace
}  // namespace baht::test
