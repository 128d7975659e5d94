// Answers in protobuf's JSON mapping.
#pragma once

#include <string>
#include <string_view>

namespace google::protobuf {
class Message;
}

namespace baht::server {

/// One line and its line feed, with the field names of the .proto files and with default values.
std::string json_line(const google::protobuf::Message& message);

/// A JSON string of any bytes.
std::string json_string(std::string_view text);

}  // namespace baht::server
