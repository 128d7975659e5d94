// What a command is. Each file in commands/ registers one, and the protos supply its name, its
// summary and the flags that fill its request.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "baht/cli/options/flags.h"
#include "baht/cli/output/writer.h"
#include "baht/cli/plot/figure.h"

namespace google::protobuf {
class Message;
}
namespace baht::client {
class Client;
}

namespace baht::cli {

struct Invocation;
struct Presentation;

/// An RPC with its request's type erased.
struct RemoteCall {
  using OnChunk = std::function<bool(const v1::Chunk&)>;

  /// An empty request. Null for a command that is no single call.
  const google::protobuf::Message* prototype = nullptr;
  std::function<void(const client::Client&, const google::protobuf::Message& request,
                     const OnChunk&)>
      stream;
};

/// The call that a streaming method of the client makes.
template <class Request>
RemoteCall remote_call(void (client::Client::*method)(const Request&, const RemoteCall::OnChunk&)
                           const) {
  return {&Request::default_instance(),
          [method](const auto& client, const auto& request, const auto& on_chunk) {
            (client.*method)(dynamic_cast<const Request&>(request), on_chunk);
          }};
}

/// What --plot does.
struct Plotting {
  /// Takes the whole result. Its dimensions are the swept ones that have more than one value, and
  /// there are at most `most_axes` of them. Null if there is nothing to plot.
  plot::Figure (*figure)(const client::Table& result) = nullptr;
  std::size_t most_axes = 2;
  std::uint64_t most_rows = std::numeric_limits<std::uint64_t>::max();
};

/// How many sequences follow a command's name.
enum class SequenceCount { kNone, kOne, kMany };

struct Command {
  RemoteCall call;
  /// Command lines for the help, without the leading "baht NAME". There is at least one.
  std::vector<std::string_view> examples;
  /// Flags that fill no field, besides --plot, the --format of a table and those of the connection.
  std::vector<Flag> own_flags;
  /// Carries the command out. Null means that it writes the call's rows as they arrive.
  void (*run)(const Invocation& invocation) = nullptr;
  /// Whether its result is a table, and so takes --format.
  bool writes_table = true;
  /// Adjusts the request, and how its rows are shown, to the output format. It may be null.
  void (*present)(google::protobuf::Message& request, const Invocation& invocation,
                  Presentation& presentation) = nullptr;
  Plotting plotting;

  // commands() fills in the rest. Only a command with no call states its name and summary.
  std::string_view name;
  std::string_view summary;
  SequenceCount sequences = SequenceCount::kNone;
  /// As in v1::CommandOptions.
  bool band = false;
  std::string_view row_axis;
  /// All that it takes but those of the connection, in the order of the help.
  std::vector<Flag> flags;
};

/// One of these at namespace scope adds a command to the program.
struct CommandRegistration {
  explicit CommandRegistration(Command (*define)());
};

/// All commands: those of the service's calls in its order, and then the others.
std::span<const Command> commands();

}  // namespace baht::cli
