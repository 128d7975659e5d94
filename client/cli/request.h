// Turns the flags of a command line into a request.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "baht/cli/arguments.h"
#include "baht/cli/sequence_argument.h"
#include "baht/cli/writer.h"

namespace baht::v1 {
class Sequence;
}

namespace baht::cli {

struct Request {
  std::unique_ptr<google::protobuf::Message> message;
  /// What the readable table needs to know about it.
  TableStyle style;
};

/// Checks only what it takes to fill the fields: the rules are the server's. Throws InvalidInput.
Request make_request(const Invocation& invocation, const SequenceArgument& sequence, Format format);

/// Puts a name, notation or a file into a request.
void set_sequence(v1::Sequence& sequence, const SequenceArgument& argument);

/// A whole number from 1 to `most`. Refusals call it `flag`.
std::uint64_t parse_count(std::string_view text, std::string_view flag, std::uint64_t most);

}  // namespace baht::cli
