// Noise given as a magnetic field, from the flag to the note.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/end_to_end/process.h"

namespace baht::test {
namespace {

Outcome ramsey_in_field(const std::string& noise, const std::vector<std::string>& more) {
  Launch launch{.words = {"response", "ramsey", "--tau=1us", "--noise=" + noise,
                          "--columns=coherence", "--format=csv"},
                .files = {{"field.csv", "f (Hz),ASD (uT/sqrt(Hz))\n1,5\n0,5\n"}}};
  launch.words.insert(launch.words.end(), more.begin(), more.end());
  return run_baht(launch);
}

TEST(FieldNoise, ASlowFieldDephasesByItsGyromagneticRatio) {
  for (const auto& [flags, gamma, note] :
       std::vector<std::tuple<std::vector<std::string>, double, std::string>>{
           {{}, 28e9, "gamma = -28GHz/T"}, {{"--gamma=14GHz/T"}, 14e9, "gamma = 14GHz/T"}}) {
    const Outcome outcome = ramsey_in_field("field.csv", flags);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    // The field is 5 µT rms, and static over 1 µs.
    const double phase = 2 * std::numbers::pi * gamma * 5e-6 * 1e-6;
    EXPECT_NEAR(std::stod(outcome.out.substr(outcome.out.find('\n'))), std::exp(-phase * phase / 2),
                1e-8);
    EXPECT_THAT(outcome.err, testing::HasSubstr(note));
  }
}

TEST(FieldNoise, ARatioWithNoFieldToConvertIsRefused) {
  const Outcome outcome = ramsey_in_field("white:1e3", {"--gamma=14GHz/T"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("--gamma is given"));
}

}  // namespace
}  // namespace baht::test
