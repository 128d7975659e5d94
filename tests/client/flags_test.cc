// Flags are named after the API's fields, and messages are put in their terms.
#include "baht/cli/flags.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <string>

#include "baht/cli/flag_names.h"

namespace baht::cli {
namespace {

TEST(Flags, AreNamedAfterTheirFieldsLessTheUnit) {
  for (const Flag& flag : flags()) {
    if (flag.kind == FlagKind::kLocal) continue;
    std::string word(flag.name.substr(2));
    std::ranges::replace(word, '-', '_');
    EXPECT_THAT(std::string(flag.field()), testing::MatchesRegex(word + "(_s|_hz|_hz_per_t)?"));
  }
}

TEST(FlagNames, ReplaceTheFieldsInAMessage) {
  EXPECT_EQ(with_flag_names("the sequence's tau needs duration_s or experiment.tau_s."),
            "the sequence's tau needs --duration or --tau.");
  EXPECT_EQ(with_flag_names("signal.signs has 2 signs"), "--signal has 2 signs");
  EXPECT_EQ(with_flag_names("order is 65, past order 64"), "--order is 65, past order 64");
}

TEST(FlagNames, LeaveQuotedTextAndColumnNamesAlone) {
  EXPECT_EQ(with_flag_names("'a tau_s b' is not tau_s"), "'a tau_s b' is not --tau");
  EXPECT_EQ(with_flag_names("selection.columns has 'b'; there are tau_s, alpha"),
            "--columns has 'b'; there are tau_s, alpha");
}

TEST(FlagNames, TellAFieldInMidSentenceFromPlainEnglish) {
  EXPECT_EQ(with_flag_names("spectrum needs one of duration_s, tau_s and repeats, such as 1"),
            "--spectrum needs one of --duration, --tau and --repeats, such as 1");
  EXPECT_EQ(with_flag_names("it only applies with spectrum"), "it only applies with --spectrum");
  for (const char* plain : {"use fewer repeats, or noise that ends", "lower the order, or tau",
                            "frames given directly have no pulses"}) {
    EXPECT_EQ(with_flag_names(plain), plain);
  }
}

TEST(FlagNames, KeepThePartOfANoise) {
  EXPECT_EQ(with_flag_names("noise.lorentzian.rms_hz is -1"), "RMS in --noise is -1");
}

}  // namespace
}  // namespace baht::cli
