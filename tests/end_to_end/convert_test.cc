// baht convert, and reading back what it wrote.
#include <gmock/gmock.h>

#include <sstream>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

Outcome run_on_file(const std::string& command, const std::string& content,
                    const std::string& flags) {
  Launch launch{.words = {command, "sequence.dat"}, .files = {{"sequence.dat", content}}};
  std::istringstream words(flags);
  for (std::string word; words >> word;) launch.words.push_back(word);
  return run_baht(launch);
}

double alpha_of_file(const std::string& content, const std::string& flags = "") {
  const Outcome outcome =
      run_on_file("coupling", content, flags + " --detuning 1.3MHz --columns alpha --format csv");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return std::stod(outcome.out.substr(outcome.out.find('\n')));
}

TEST(Convert, WhatIsWrittenHasTheSameCoupling) {
  const std::string steps = "tau 90x 30z (tau -104@37 2tau 180-y)*3 -30z 50ns";
  const std::string ideal = "--duration 3us --repeats 2";
  const std::string wide = ideal + " --rabi 20MHz --spacing centre";
  for (const auto& [format, timing] :
       {std::pair{"notation", wide}, {"open-controls", wide}, {"qasm", ideal}}) {
    const Outcome written = run_on_file("convert", steps, timing + " --to " + format);
    ASSERT_EQ(written.status, 0) << written.err;
    EXPECT_NEAR(alpha_of_file(written.out), alpha_of_file(steps, timing), 1e-13) << format;
  }
}

TEST(Convert, AFrameMatrixRepeatsWithTheSameFrames) {
  const std::string rows = "1,0,0,1\n0,-1,0,2\n0,1,0,1\n0.6,0,0.8,3\n0,0,-1,1\n";
  const std::string timing = "--tau 70ns --repeats 3";
  const double direct = alpha_of_file("x,y,z,length_taus\n" + rows, timing);
  EXPECT_NEAR(alpha_of_file("Fx,Fy,Fz,duration\n" + rows, timing), direct, 1e-13);
  EXPECT_NEAR(alpha_of_file(rows, timing), direct, 1e-13);
}

TEST(Convert, WhatIsWrittenHasNoRoundOffAndLosesNoDigit) {
  std::string many;
  for (int i = 0; i < 1000; ++i) many += "0.1ns ";
  for (const auto& [steps, flags, written] :
       std::vector<std::tuple<std::string, std::string, std::string>>{
           {"920tau", "--tau 0.5ns", "460ns\n"},
           {"tau 180x 2tau", "--duration 330ns", "110ns 180x 220ns\n"},
           {"tau 180x tau", "--tau 10.01ns --rabi 25MHz --spacing centre",
            "10ps 20ns~25MHz@x 10ps\n"},
           {"tau 180x tau", "--duration 20.2ns --rabi 25MHz", "100ps 20ns~25MHz@x 100ps\n"},
           {"1us -90@-179.9", "--rabi 25MHz", "10ns~25MHz@0.1\n"},
           {many, "--to qasm", "delay[100ns]"},
           {"1us 90@359.9", "--to qasm", "r(pi/2, -0.1*pi/180)"},
           {"0.1z 0.2z 1us~1MHz@0.3 -0.3z", "--to open-controls", "\n0,0,1e-06,"},
           {"angle (rad),wait (ns)\n0.6161012259539983,5\n", "", "35.3x 5ns\n"},
           {"tau", "--tau 999.999999999999ns", "999.999999999999ns\n"},
           {"1.00000000000001us 89.9999999999999x", "", "1.00000000000001us 89.9999999999999x\n"},
           {"tau 180x 2tau", "--duration 1s", "333.3333333333333ms"}}) {
    const Outcome outcome = run_on_file("convert", steps, flags);
    EXPECT_THAT(outcome.out, testing::HasSubstr(written)) << outcome.err;
  }
}

TEST(Convert, TheAdvisedZRotationClosesTheSequence) {
  EXPECT_THAT(run_on_file("convert", "1us 33.3333333z", "--to open-controls").err,
              testing::HasSubstr("end with -33.3333333z"));
}

TEST(Convert, TheExtensionChoosesTheFormat) {
  const Folder folder;
  const auto path = folder.path() / "echo.QASM";
  ASSERT_EQ(run_on_file("convert", "1us 180x 1us", "--out " + path.string()).status, 0);
  EXPECT_THAT(read_file(path), testing::HasSubstr("delay[1us] q[0];\nx q[0];\n"));
}

TEST(Convert, WhatAFormatCannotHoldIsRefusedWithTheFix) {
  for (const auto& [steps, flags, fix] :
       {std::tuple{"1us 180x", "--to open-controls", "give --rabi"},
        {"1us 30z", "--to open-controls", "end with -30z"},
        {"1us~1MHz@x", "--to qasm", "open-controls"},
        {"tau 180x", "--to qasm", "--tau"},
        {"tau 180x", "--tau 1,2us", "one value"}}) {
    const Outcome outcome = run_on_file("convert", steps, flags);
    EXPECT_EQ(outcome.status, 2) << steps;
    EXPECT_THAT(outcome.err, testing::HasSubstr(fix));
  }
}

}  // namespace
}  // namespace baht::test
