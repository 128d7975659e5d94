#include "baht/cli/run.h"

#include <algorithm>

#include "baht/cli/options/flag_names.h"
#include "baht/cli/stream.h"
#include "baht/client/error.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

/// Reads each file once, since it may be a pipe.
void read_inputs(Invocation& invocation) {
  const auto lists_stdin = [](const GivenFlag& given) {
    return given.flag->kind == FlagKind::kSequenceList && given.value == "-";
  };
  if (std::ranges::count(invocation.sequences, "-") +
          std::ranges::count_if(invocation.flags, lists_stdin) >
      1) {
    refuse("- is given more than once, but standard input can be read only once");
  }
  if (invocation.command->sequences == SequenceCount::kOne) {
    invocation.sequence = read_sequence_argument(invocation.sequences.front());
  }
  for (GivenFlag& given : invocation.flags) {
    if (given.flag->kind == FlagKind::kFile) given.file = read_file_argument(given.value);
    if (given.flag->kind == FlagKind::kTextOrFile)
      given.file = read_text_or_file_argument(given.value);
  }
}

}  // namespace

void run(Invocation invocation) {
  read_inputs(invocation);
  try {
    (invocation.command->run != nullptr ? invocation.command->run : stream_rows)(invocation);
  } catch (const client::Error& error) {
    if (error.code() != client::StatusCode::kInvalidArgument) throw;
    const std::string doubt = invocation.sequence ? invocation.sequence->doubt : "";
    refuse("{}{}{}", doubt, doubt.empty() ? "" : ": ", with_flag_names(error.what()));
  }
}

}  // namespace baht::cli
