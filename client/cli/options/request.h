// Turns the flags of a command line into a request.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "baht/cli/options/arguments.h"
#include "baht/cli/options/input.h"

namespace baht::v1 {
class Sequence;
}

namespace baht::cli {

/// Checks only what it takes to fill the fields: the rules are the server's. Throws InvalidInput.
std::unique_ptr<google::protobuf::Message> make_request(const Invocation& invocation);

/// Puts a name, notation or a file into a request.
void set_sequence(v1::Sequence& sequence, const ArgumentContent& argument);

/// A whole number from `least` to `most`. Refusals call it `flag`.
std::uint64_t parse_whole(std::string_view text, std::string_view flag, std::uint64_t least,
                          std::uint64_t most);

}  // namespace baht::cli
