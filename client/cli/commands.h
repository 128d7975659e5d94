// Every command of the command line, as data.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "baht/cli/flags.h"

namespace google::protobuf {
class Message;
}
namespace baht::v1 {
class Chunk;
}
namespace baht::client {
class Client;
}

namespace baht::cli {

/// An RPC with its request's type erased.
struct Rpc {
  /// An empty request.
  const google::protobuf::Message* prototype;
  std::function<void(const client::Client&, const google::protobuf::Message& request,
                     const std::function<bool(const v1::Chunk&)>& on_chunk)>
      stream;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  Rpc rpc;
  /// Command lines for the help, without the leading "baht NAME".
  std::vector<std::string_view> examples;
  /// Flags for which the request has a field, but which mean nothing to this analysis.
  std::vector<std::string_view> ruled_out;
  /// The columns of the readable table, if not all.
  std::vector<std::string_view> table_columns;
  /// The column that gives the numerical error of the results in its unit, if there is one.
  std::string_view error_column;

  bool takes_sequence() const;
  bool takes(const Flag& flag) const;
};

/// All commands, in the order of the help.
std::span<const Command> commands();

}  // namespace baht::cli
