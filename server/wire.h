// From a request's bytes to its message.
#pragma once

#include <string_view>

#include "baht/core/model/limits.h"

namespace google::protobuf {
class Message;
}

namespace baht::server {

/// The fields, at every depth, that the longest sequence may have.
std::uint64_t most_parts(const Limits& limits);
[[noreturn]] void refuse_too_many_parts(const Limits& limits);

/// Refuses bytes that are no such message, and unknown fields and enum values. Two bytes on the
/// wire can take forty in memory, so it first refuses a request with more parts than the longest
/// sequence has.
void parse(std::string_view wire, const Limits& limits, google::protobuf::Message& request);

}  // namespace baht::server
