// Messages in protobuf's JSON mapping.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "baht/server/capacity.h"

namespace google::protobuf {
class Descriptor;
class Message;
}  // namespace google::protobuf

namespace baht::server {

/// The bytes of the `type` that `json` describes. Refuses an unknown field, and what the mapping
/// would drop without a word: a field given twice, and a null in a list. Throws Stopped if `gone`.
std::string wire_from_json(std::string_view json, const google::protobuf::Descriptor& type,
                           const Capacity& capacity, const std::function<bool()>& gone);

/// One line, with the field names of the .proto files and with default values.
void append_json(const google::protobuf::Message& message, std::string& out);

/// A JSON string of any bytes.
std::string json_string(std::string_view text);

}  // namespace baht::server
