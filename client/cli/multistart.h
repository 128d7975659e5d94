// What `optimize` and `search` share. Each restarts its optimiser in rounds, and sends the best
// sequences so far after every round.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "baht/cli/options/arguments.h"

namespace baht::cli {

/// --budget, which run_multistart reads.
Flag budget_flag();

/// What a command knows of the rows of each round.
struct RoundLayout {
  /// The rows for sequences that were found. One for the catalogue's best follows them.
  std::size_t found_rows = 1;
  /// Columns that the command reads, whether or not the user chose them.
  std::vector<std::string> needed_columns;
};

struct MultistartResult {
  /// The last complete round.
  client::Table table;
  /// Whether that was the last round that the request asked for.
  bool finished = false;
};

/// Makes the call, and writes its last complete round when it ends, when --budget runs out or on
/// Ctrl-C. A budget always allows one round.
MultistartResult run_multistart(const Invocation& invocation, google::protobuf::Message& request,
                                OutputFormat format, const RoundLayout& layout);

}  // namespace baht::cli
