#include "baht/cli/run.h"

#include <algorithm>

#include "baht/cli/batch.h"
#include "baht/cli/convert.h"
#include "baht/cli/flag_names.h"
#include "baht/cli/paper/paper.h"
#include "baht/cli/rounds.h"
#include "baht/cli/stream.h"
#include "baht/client/error.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

/// Reads each file once, since it may be a pipe.
void read_inputs(Invocation& invocation) {
  const bool lists_stdin =
      invocation.value("--candidates") == "-" || invocation.value("--known") == "-";
  if (std::ranges::count(invocation.sequences, "-") + (lists_stdin ? 1 : 0) > 1) {
    refuse("- is given more than once, but standard input can be read only once");
  }
  if (invocation.command->sequences == Sequences::kOne) {
    invocation.sequence = read_sequence_argument(invocation.sequences.front());
  }
  for (GivenFlag& given : invocation.flags) {
    if (given.flag->kind == FlagKind::kSystem) given.file = read_file_argument(given.value);
    if (given.flag->kind == FlagKind::kNoise) given.file = read_noise_argument(given.value);
  }
}

void dispatch(const Invocation& invocation) {
  const auto format = [&] { return format_named(invocation.value("--format").value_or("table")); };
  switch (invocation.command->kind) {
    case CommandKind::kStream:
      return run_stream(invocation, format());
    case CommandKind::kBatch:
      return run_batch(invocation, format());
    case CommandKind::kRounds:
      return run_rounds(invocation, format());
    case CommandKind::kFile:
      return run_convert(invocation);
    case CommandKind::kPaper:
      return run_paper(invocation);
  }
}

}  // namespace

void run(Invocation invocation) {
  read_inputs(invocation);
  try {
    dispatch(invocation);
  } catch (const client::Error& error) {
    if (error.code() != client::StatusCode::kInvalidArgument) throw;
    const std::string doubt = invocation.sequence ? invocation.sequence->doubt : "";
    refuse("{}{}{}", doubt, doubt.empty() ? "" : ": ", with_flag_names(error.what()));
  }
}

}  // namespace baht::cli
