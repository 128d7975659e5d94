// Requests in protobuf's JSON mapping.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "baht/server/admission/capacity.h"

namespace google::protobuf {
class Descriptor;
}

namespace baht::server {

/// The bytes of the `type` that `json` describes. Refuses an unknown field, and what protobuf
/// would change without a word: a field given twice, a null or a list in a list, and a number that
/// rounds to 0. An empty list leaves any field unset. Throws Stopped if `gone`.
std::string wire_from_json(std::string_view json, const google::protobuf::Descriptor& type,
                           const Capacity& capacity, const std::function<bool()>& gone);

/// An estimate of the memory that `wire_from_json` takes beside `json` itself.
std::uint64_t bytes_to_convert(std::string_view json, const Capacity& capacity);

}  // namespace baht::server
