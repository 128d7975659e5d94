// Every command of the command line, as data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "baht/cli/flags.h"
#include "baht/cli/plot/figure.h"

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
  /// An empty request. Null for `paper`, which makes many calls and prints no table.
  const google::protobuf::Message* prototype = nullptr;
  std::function<void(const client::Client&, const google::protobuf::Message& request,
                     const std::function<bool(const v1::Chunk&)>& on_chunk)>
      stream;
};

/// What --plot does.
struct Plotting {
  /// Null if there is nothing to plot.
  plot::Figure (*figure)(const client::Table& result) = nullptr;
  /// The axis that the analysis adds to those of the sweep, if the figure does not count it as one.
  std::string_view inner_dimension;
  std::size_t most_axes = 2;
  std::uint64_t most_rows = std::numeric_limits<std::uint64_t>::max();
};

/// How a command makes its call and shows the result.
enum class CommandKind {
  /// It writes rows as they arrive.
  kStream,
  /// It writes a row for each of many sequences.
  kBatch,
  /// It follows the best so far, round by round, and writes the last.
  kRounds,
  /// Its result is the text of a file.
  kFile,
  /// It makes many calls, and fills a folder.
  kPaper,
};

/// How many sequences follow a command's name.
enum class Sequences { kNone, kOne, kMany };

struct Command {
  std::string_view name;
  std::string_view summary;
  CommandKind kind = CommandKind::kStream;
  Sequences sequences = Sequences::kOne;
  Rpc rpc;
  /// Command lines for the help, without the leading "baht NAME".
  std::vector<std::string_view> examples;
  /// Flags for which the request has a field, but which mean nothing to this analysis.
  std::vector<std::string_view> ruled_out;
  /// The columns of the readable table, if not all.
  std::vector<std::string_view> table_columns;
  /// The column that gives the numerical error of the results in its unit, if there is one.
  std::string_view error_column;
  Plotting plotting;

  bool takes(const Flag& flag) const;
};

/// All commands, in the order of the help.
std::span<const Command> commands();

}  // namespace baht::cli
