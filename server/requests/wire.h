// From a request's bytes to its message.
#pragma once

#include <string_view>

#include "baht/core/base/limits.h"

namespace google::protobuf {
class Descriptor;
class Message;
}  // namespace google::protobuf

namespace baht::server {

/// A request of up to this size is read in a few milliseconds and megabytes.
inline constexpr std::size_t kLightBytes = 256 << 10;

/// The fields, at every depth, that the longest sequence may have.
std::uint64_t most_parts(const Limits& limits);
[[noreturn]] void refuse_too_many_parts(const Limits& limits);

/// The commas, brackets and other marks of YAML in the system file of a request of this type,
/// found without parsing the rest.
std::uint64_t marks_in_system_file(std::string_view wire, const google::protobuf::Descriptor& type);

/// Refuses bytes that are no such message, and unknown fields and enum values. Two bytes on the
/// wire can take forty in memory, so it first refuses a request with more parts than the longest
/// sequence has. It calls `poll_stop`.
void parse(std::string_view wire, const Limits& limits, google::protobuf::Message& request);

}  // namespace baht::server
