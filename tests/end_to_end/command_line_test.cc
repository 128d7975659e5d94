// What the command line does as a process: its streams, its exit status and its private server.
#include <gmock/gmock.h>

#include <algorithm>
#include <csignal>
#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// Hours of work, of which nothing is printed until the end.
constexpr const char* kEndless = "coupling droid60 --detuning 0..1MHz/1e6 --duration 1..2us/1e6";

/// A shell script in which `baht` is the program under test.
Launch script(const std::string& text) {
  return {.words = {"bash", "-c", "baht() { command \"$0\" \"$@\"; }; " + text, baht_program()}};
}

Outcome run_script(const std::string& text) { return Process(script(text)).finish(); }

/// Whether a process exists and has not ended. Nobody may be there to reap an orphan.
bool is_running(pid_t pid) {
  const std::string stat = read_file("/proc/" + std::to_string(pid) + "/stat");
  return !stat.empty() && stat.find(") Z ") == stat.npos;
}

TEST(CommandLine, PrintsTheOscillationOfWahuhaInReadableUnits) {
  const Outcome outcome = run_script("baht coupling wahuha --detuning 1MHz --duration 0..6us/13");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(std::ranges::count(outcome.out, '\n'), 14);
  EXPECT_THAT(outcome.out, testing::ContainsRegex("\n +1.5 µs +0.333333 "));
  EXPECT_THAT(outcome.out, testing::ContainsRegex("\n +6 +µs +0.577350 "));
}

TEST(CommandLine, ListsTheWordsThatAFlagTakesForTheShell) {
  EXPECT_EQ(run_script("baht --choices convert --to").out, "notation\nopen-controls\nqasm\n");
  EXPECT_EQ(run_script("baht --choices paper --format").out, "png\nsvg\npdf\n");
  EXPECT_EQ(run_script("baht --choices coupling --tau").out, "");
}

TEST(CommandLine, RunsEveryExampleInItsHelp) {
  std::istringstream commands(
      run_script("baht --help | sed -n '/^Commands:/,/^$/s/^  \\([a-z]*\\) .*/\\1/p'").out);
  int examples = 0;
  for (std::string command; commands >> command;) {
    std::istringstream help(run_baht({{command, "--help"}}).out);
    for (std::string line; std::getline(help, line);) {
      if (!line.starts_with("  baht ")) continue;
      const Outcome outcome = run_script(line);
      EXPECT_EQ(outcome.status, 0) << line << "\n" << outcome.err;
      EXPECT_NE(outcome.out, "") << line;
      ++examples;
    }
  }
  EXPECT_GE(examples, 10);
}

/// In characters.
std::ptrdiff_t widest_line(const std::string& text) {
  std::istringstream lines(text);
  std::ptrdiff_t widest = 0;
  for (std::string line; std::getline(lines, line);) {
    widest =
        std::max(widest, std::ranges::count_if(line, [](char c) { return (c & 0xC0) != 0x80; }));
  }
  return widest;
}

TEST(CommandLine, EndsASweepOfConvergenceWithTheVerdictOfItsWorstPoint) {
  const std::string command = "baht convergence wahuha --detuning 1MHz --duration ";
  const std::string point = run_script(command + "1.5us").out;
  const std::string verdict = point.substr(point.find("\n\n") + 2);
  EXPECT_THAT(verdict, HasSubstr("diverges"));
  const std::string sweep = run_script(command + "0.1,1.5,3us").out;
  EXPECT_THAT(sweep, HasSubstr("converges at 1 of 3 points"));
  EXPECT_THAT(sweep, testing::EndsWith("duration 1.5 µs:\n" + verdict));
  EXPECT_LE(widest_line(sweep), 100);
  EXPECT_THAT(run_script(command + "1.5us --format csv").out, Not(HasSubstr("verdict")));
  EXPECT_THAT(run_script(command + "1.5us --format csv --columns verdict").out,
              HasSubstr("diverges"));
  EXPECT_EQ(run_script(command + "1.5us --columns radius_s").out, "    radius\n1.39101 µs\n");
}

TEST(CommandLine, MovesALongListOfSymmetriesIntoAFootnote) {
  const std::string table =
      run_script("baht convergence xy8 --detuning 1,2.3MHz --duration 0.1,0.57us").out;
  EXPECT_THAT(table, HasSubstr("  [1]  "));
  EXPECT_THAT(table, HasSubstr("\n[1] commuting+rapid-echo+nested-echo+mirror\n"));
  EXPECT_LE(widest_line(table), 110);
}

TEST(CommandLine, GivesAWarningOnePrefix) {
  EXPECT_THAT(run_script("baht magnus wahuha --detuning 1MHz --duration 2us").err,
              StartsWith("baht: warning: the Magnus"));
}

TEST(CommandLine, FitsTheCatalogueIntoATerminal) {
  const std::string table = run_baht({{"sequences"}}).out;
  EXPECT_THAT(table, HasSubstr("droid60"));
  EXPECT_LE(widest_line(table), 80);
}

TEST(CommandLine, ReadsFilesUpToItsLimit) {
  const auto frames_of = [](int bytes) {
    return run_script("{ echo -n 'tau #'; head -c " + std::to_string(bytes - 5) +
                      " /dev/zero | tr '\\0' a; } | baht frames -");
  };
  EXPECT_EQ(frames_of(63 << 20).out, run_baht({{"frames", "tau"}}).out);
  EXPECT_THAT(frames_of((63 << 20) + 1).err, HasSubstr("limit of 63 MiB"));
}

TEST(CommandLine, ListsOnlyTheFlagsThatApply) {
  EXPECT_THAT(run_baht({{"magnus", "--help"}}).out, HasSubstr("--order"));
  EXPECT_THAT(run_baht({{"coupling", "--help"}}).out, Not(HasSubstr("--order")));
}

TEST(CommandLine, ReadsTheSameSequenceFromANameAFileAndStandardInput) {
  const Outcome named = run_baht({{"frames", "hahn"}});
  ASSERT_EQ(named.status, 0);
  const std::string text = "\xEF\xBB\xBFtau\r\n180x # the echo\r\ntau\r\n";
  const Outcome typed = run_baht({{"frames", "tau 180x tau"}});
  EXPECT_EQ(typed.out, named.out);
  EXPECT_EQ(run_baht({.words = {"frames", "-"}, .input = text}).out, named.out);
  EXPECT_EQ(run_baht({.words = {"frames", "a.txt"}, .files = {{"a.txt", text}}}).out, named.out);
}

TEST(CommandLine, StopsQuietlyWhenItsReaderLeaves) {
  const Outcome outcome =
      run_script(std::string("set -o pipefail; baht ") + kEndless + " --format csv | head -1");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, StartsWith("detuning_hz,duration_s,alpha,"));
  EXPECT_EQ(outcome.err, "");
}

TEST(CommandLine, FailsWithStatus1WhenTheDiskIsFull) {
  const Outcome outcome = run_script("baht sequences > /dev/full");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("cannot write the result"));
}

TEST(CommandLine, FailsWithStatus1WhenNoServerListens) {
  const Folder folder;
  const std::string address = "unix:" + (folder.path() / "nobody").string();
  const Outcome outcome = run_baht({{"sequences", "--server", address}});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("cannot reach the server at " + address));
}

TEST(CommandLine, UsesTheServerInTheEnvironmentWhichOutlivesARefusal) {
  const Folder folder;
  const std::string address = "unix:" + (folder.path() / "socket").string();
  const Process server({{BAHT_BUILT_SERVER, "--listen", address}});
  ASSERT_TRUE(eventually([&] { return server.out().ends_with('\n'); }));
  const auto status = [&](const std::vector<std::string>& words) {
    return run_baht({.words = words, .environment = {{"BAHT_SERVER", address}}}).status;
  };
  EXPECT_EQ(status({"frames", "(tau"}), 2);
  EXPECT_EQ(status({"frames", "(tau)"}), 0);
  EXPECT_EQ(status({"frames", "(tau)", "--threads=1"}), 2);
}

/// A long sweep on a private server, whose folder is made in `temporary`.
class PrivateServer : public testing::Test {
 protected:
  void SetUp() override {
    const std::string id = std::to_string(client.pid());
    ASSERT_TRUE(eventually([&] {
      std::istringstream(read_file("/proc/" + id + "/task/" + id + "/children")) >> server;
      return server != 0 &&
             std::ranges::any_of(std::filesystem::directory_iterator(temporary.path()),
                                 [](const auto& entry) { return !is_empty(entry.path()); });
    }));
  }

  Folder temporary;
  Process client{
      {.words = {"bash", "-c", std::string("exec \"$0\" ") + kEndless + " --top 1", baht_program()},
       .environment = {{"BAHT_SERVER", ""}, {"TMPDIR", temporary.path()}}}};
  pid_t server = 0;
};

TEST_F(PrivateServer, DiesWithAClientThatIsKilledAndLeavesNothing) {
  kill(client.pid(), SIGKILL);
  EXPECT_EQ(client.finish().status, 128 + SIGKILL);
  EXPECT_TRUE(eventually([&] { return !is_running(server); }));
  EXPECT_TRUE(is_empty(temporary.path()));
}

TEST_F(PrivateServer, IsReportedWithStatus1IfItDies) {
  kill(server, SIGKILL);
  const Outcome outcome = client.finish();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("private server"));
  EXPECT_TRUE(is_empty(temporary.path()));
}

TEST(Example, PrintsTheExactCouplingBesideTheFirstOrderOne) {
  EXPECT_THAT(Process({{BAHT_BUILT_EXAMPLE}}).finish().out,
              testing::MatchesRegex("exact 0.333333, first order 0.57735\n"));
}

}  // namespace
}  // namespace baht::test
