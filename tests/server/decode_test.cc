#include "baht/server/requests/decode.h"

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>

#include "baht/v1/sensitivity.pb.h"

namespace baht::server {
namespace {

TEST(Decode, EveryParameterIsReadFromTheFieldOfItsNameAndNoOtherIsSet) {
  const google::protobuf::LogSilencer quiet;
  for (const ParameterInfo& given : kParameters) {
    // A zero that is given differs from no value.
    for (const int value : {0, 7}) {
      const std::string text = std::string(given.name) + ": " + std::to_string(value);
      v1::Experiment experiment;
      v1::Ensemble ensemble;
      ASSERT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &experiment) ||
                  google::protobuf::TextFormat::ParseFromString(text, &ensemble))
          << text;
      Settings settings;
      decode_parameters(experiment, settings);
      decode_parameters(ensemble, settings);
      for (const ParameterInfo& other : kParameters) {
        EXPECT_EQ(settings[other.parameter],
                  other.name == given.name ? std::optional<double>(value) : std::nullopt)
            << text;
      }
    }
  }
}

}  // namespace
}  // namespace baht::server
