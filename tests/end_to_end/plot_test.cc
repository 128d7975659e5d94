// --plot. An SVG file holds its texts as they are, so the tests read what a figure says there.
#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Plot : public testing::Test {
 protected:
  /// Runs the words of `command` with --plot `name`.
  Outcome run(const std::string& command, const std::string& name = "a.svg", Launch launch = {}) {
    std::istringstream words(command);
    for (std::string word; words >> word;) launch.words.push_back(word);
    launch.words.insert(launch.words.end(), {"--plot", folder.path() / name});
    return run_baht(launch);
  }

  std::string svg(const std::string& command, const Launch& launch = {}) {
    const Outcome outcome = run(command, "a.svg", launch);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_file(folder.path() / "a.svg");
  }

  void expect_texts(const std::string& command, const std::vector<std::string>& texts) {
    const std::string image = svg(command);
    for (const std::string& text : texts) {
      EXPECT_TRUE(image.find(">" + text + "<") != image.npos) << command << " lacks " << text;
    }
  }

  void expect_refused(const std::string& command, const std::string& name, const std::string& why) {
    const Outcome outcome = run(command, name);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr(why));
    EXPECT_EQ(outcome.out, "");
    EXPECT_TRUE(is_empty(folder.path()));
  }

  /// Puts a shell script in the place of gnuplot.
  Launch with_gnuplot(const std::string& script) {
    programs.write("gnuplot", "#!/bin/sh\n" + script);
    permissions(programs.path() / "gnuplot", std::filesystem::perms::owner_all);
    return {.environment = {{"PATH", programs.path()}}};
  }

  const std::string sweep = "coupling wahuha --detuning 1MHz --duration 0..6us/61";
  Folder folder;
  Folder programs;
};

TEST_F(Plot, TakesItsFormatFromTheExtensionInAnyCase) {
  for (const auto& [name, start] : std::map<std::string, std::string>{
           {"a.PNG", "\x89PNG"}, {"a.Svg", "<?xml"}, {"a.pdf", "%PDF"}}) {
    EXPECT_EQ(run(sweep, name).status, 0);
    EXPECT_THAT(read_file(folder.path() / name), StartsWith(start));
  }
}

TEST_F(Plot, LeavesTheOutputAsItIsWhateverItsColumns) {
  const std::string whole = svg(sweep);
  const Outcome outcome = run(sweep + " --columns alpha --format csv", "b.svg");
  EXPECT_THAT(outcome.out, StartsWith("alpha\n0.57735"));
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 62);
  EXPECT_TRUE(read_file(folder.path() / "b.svg") == whole);
}

TEST_F(Plot, ShowsTheFirstOrderBesideTheExactCouplingForAnyNumberOfAxes) {
  expect_texts("coupling wahuha --detuning 1MHz --duration 1.5us", {"0.3333", "0.5774"});
  expect_texts(sweep, {"exact", "first order", "duration (µs)", "wahuha, detuning 1 MHz"});
  expect_texts("coupling wahuha --detuning 1..100kHz/9log --tau 30,10,25ns",
               {"exact", "first order", "detuning (kHz)", "tau (ns)", "100"});
}

TEST_F(Plot, ShowsEachAnalysisWithNamesAndUnits) {
  const std::string wahuha = " wahuha --detuning 1MHz --duration ";
  expect_texts("magnus" + wahuha + "1us", {"order", "norm of the term (kHz)"});
  expect_texts("magnus" + wahuha + "1ns..1us/7log", {"order 1", "order 3", "order 5"});
  expect_texts("magnus xy8 --detuning 1MHz --tau 1us", {"Every term vanishes"});
  expect_texts("convergence" + wahuha + "0..2us/9", {"true radius", "π bound", "first order"});
  expect_texts("convergence" + wahuha + "2us", {"6.283", "4.37"});
  expect_texts("dynamics" + wahuha + "0..2us/9 --order 1,3", {"sz", "fidelity", "order 3"});
  expect_texts("dynamics" + wahuha + "0..100us/1001 --spectrum", {"333.3 kHz", "666.7 kHz"});
  expect_texts("frames hahn --tau 100ns", {"180x", "time (ns)", "signal"});
}

TEST_F(Plot, CopesWithValuesThatAreFlatNegativeOrInfinite) {
  expect_texts("coupling xy8 --detuning 1MHz --tau 1..2us/5", {"exact"});
  expect_texts("coupling wahuha --detuning -1..-100kHz/5log --tau 1us", {"−10"});
  expect_texts("convergence xy8 --detuning 0..1MHz/3 --tau 1us", {"true radius: ∞"});
  expect_texts("convergence xy8 --detuning 0..1MHz/3 --tau 1,2us", {"convergence"});
  expect_texts("magnus xy8 --detuning 0..1MHz/3 --tau 1us", {"Every term vanishes"});
}

TEST_F(Plot, DoesNotGrowWithPointsThatCannotBeSeen) {
  EXPECT_LT(svg("coupling wahuha --detuning 1MHz --duration 0..6us/200001 --columns alpha").size(),
            500'000U);
}

TEST_F(Plot, IsRefusedBeforeAnyOutputWhereItCannotApply) {
  expect_refused(sweep, "a.jpg", ".png, .svg or .pdf");
  expect_refused(sweep, "missing/a.png", "its folder does not exist");
  expect_refused(sweep + " --top 3", "a.png", "--top");
  expect_refused("sequences", "a.png", "--plot does not apply");
  expect_refused("frames hahn --tau 1,2us", "a.png", "at one point");
  expect_refused("frames hahn --repeats 5000", "a.png", "limit of 2000");
  expect_refused("coupling hahn --tau 1,2us --detuning 1,2 --repeats 1,2", "a.png", "at most 2");
  expect_refused("coupling hahn --tau 1..2us/1e9", "a.png", "past the limit");
  expect_refused("coupling nonsense --tau 1us", "a.png", "nonsense");
}

TEST_F(Plot, KeepsHostileNamesAsText) {
  for (const auto& [name, shown] : std::map<std::string, std::string>{
           {"`echo ran`.txt", "`echo ran`.txt"},
           {"'.system('echo ran').'.txt", "’.system(’echo ran’).’.txt"},
           {"\"@x a_b^c{d} %s\\.txt", "\"@x a_b^c{d} %s\\.txt"},
           {"a\nquit\n.txt", "a quit .txt"},
           {"<b>&#x.txt", "&lt;b>&amp;\u2060#x.txt"}}) {
    const std::string image = svg("", {.words = {"frames", name}, .files = {{name, "tau"}}});
    EXPECT_TRUE(image.find(">" + shown + "<") != image.npos) << name;
  }
  for (const std::string name : {"|cat '`echo ran`\".svg", "\xFF\n.svg"}) {
    EXPECT_EQ(run(sweep, name).status, 0);
    EXPECT_THAT(read_file(folder.path() / name), StartsWith("<?xml"));
  }
}

TEST_F(Plot, IgnoresTheUsersGnuplotSettings) {
  programs.write(".gnuplot", "set title 'from the start-up file'\n");
  const std::string image = svg(sweep, {.environment = {{"HOME", programs.path()}}});
  EXPECT_THAT(image, Not(HasSubstr("start-up")));
}

TEST_F(Plot, SaysBeforeTheWorkThatGnuplotIsMissing) {
  const Outcome outcome = run(sweep, "a.png", {.environment = {{"PATH", programs.path()}}});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("install gnuplot"));
  EXPECT_EQ(outcome.out, "");
}

TEST_F(Plot, KeepsTheOldFileIfGnuplotFails) {
  folder.write("a.png", "old");
  const Outcome outcome = run(sweep, "a.png", with_gnuplot("echo half; echo broken >&2; exit 1"));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("broken"));
  EXPECT_EQ(read_file(folder.path() / "a.png"), "old");
}

}  // namespace
}  // namespace baht::test
