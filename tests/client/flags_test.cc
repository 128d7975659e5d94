// Flags are named after the API's fields, and messages are put in their terms.
#include "baht/cli/options/flags.h"

#include <gmock/gmock.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/text_format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "baht/cli/options/flag_names.h"

namespace baht::cli {
namespace {

TEST(Flags, AreNamedAfterTheirFieldsLessTheUnit) {
  for (const Flag& flag : all_request_flags()) {
    std::string word(flag.name.substr(2));
    std::ranges::replace(word, '-', '_');
    EXPECT_THAT(std::string(flag.field()), testing::MatchesRegex(word + "(_s|_hz|_hz_per_t)?"));
  }
}

/// The flags of one call, each as its name and its field's path.
std::vector<std::string> flags_of_call(std::string_view name) {
  std::vector<std::string> found;
  for (const auto* call : service_calls()) {
    if (call->name() != name) continue;
    for (const Flag& flag : request_flags(*call)) found.push_back(flag.name + " " + flag.path);
  }
  return found;
}

TEST(Flags, ReachEveryAnnotatedFieldThatTheCallDoesNotRefuse) {
  EXPECT_THAT(flags_of_call("Convert"),
              testing::ElementsAre("--duration experiment.duration_s", "--tau experiment.tau_s",
                                   "--repeats experiment.repeats", "--rabi experiment.rabi_hz",
                                   "--spacing experiment.spacing", "--dt experiment.sequence.dt_s",
                                   "--to to"));
}

TEST(Flags, OfOneNameGoToEachCallsOwnField) {
  EXPECT_THAT(flags_of_call("Response"), testing::Contains("--gamma noise.gamma_hz_per_t"));
  EXPECT_THAT(flags_of_call("Sensitivity"), testing::Contains("--gamma detection.gamma_hz_per_t"));
}

TEST(Flags, AreLeftOutWithinARefusedMessageAndWhereOnlyPythonHasThem) {
  EXPECT_THAT(flags_of_call("Search"),
              testing::Not(testing::Contains(testing::StartsWith("--dt"))));
  EXPECT_THAT(flags_of_call("Magnus"),
              testing::Not(testing::Contains(testing::StartsWith("--matrices"))));
}

TEST(Flags, OfANewCallComeFromItsAnnotationsAlone) {
  namespace pb = google::protobuf;
  pb::FileDescriptorProto file;
  ASSERT_TRUE(pb::TextFormat::ParseFromString(R"(
      name: "new.proto" syntax: "proto3" dependency: "baht/v1/file.proto"
      enum_type { name: "Edge" value { name: "EDGE_UNSPECIFIED" number: 0 }
                               value { name: "EDGE_RAISED_COSINE" number: 1 } }
      message_type { name: "New"
        field { name: "rise_s" number: 1 type: TYPE_DOUBLE options { [baht.v1.flag] {
          name: "rise" value_name: "TIME" quantity: FLAG_QUANTITY_TIME sweepable: true } } }
        field { name: "edge" number: 2 type_name: "Edge"
                options { [baht.v1.flag] { name: "edge" value_name: "EDGE" } } }
        field { name: "data" number: 3 type_name: ".baht.v1.File"
                options { [baht.v1.flag] { name: "data" value_name: "FILE" } } }
        field { name: "unannotated" number: 4 type: TYPE_DOUBLE } }
      service { name: "Service" method { name: "Call" input_type: "New" output_type: "New" } })",
                                              &file));
  pb::DescriptorPool pool(pb::DescriptorPool::generated_pool());
  const pb::FileDescriptor* built = pool.BuildFile(file);
  ASSERT_NE(built, nullptr);
  const std::vector<Flag> flags = request_flags(*built->service(0)->method(0));
  ASSERT_EQ(flags.size(), 3U);
  EXPECT_EQ(flags[0].name, "--rise");
  EXPECT_EQ(flags[0].kind, FlagKind::kParameter);
  EXPECT_EQ(flags[0].quantity, Quantity::kTime);
  EXPECT_THAT(flags[1].choices, testing::ElementsAre("raised-cosine"));
  EXPECT_EQ(flags[2].kind, FlagKind::kFile);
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
