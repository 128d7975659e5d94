// `baht sequences`: the catalogue.
#include "baht/cli/command.h"
#include "baht/cli/presentation.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

/// The readable table leaves out the long notation, unless it is asked for.
void present_sequences(google::protobuf::Message& message, const Invocation&,
                       Presentation& presentation) {
  if (presentation.format != OutputFormat::kTable) return;
  presentation.style.wrap_last_column = true;
  v1::Selection& selection = *dynamic_cast<v1::SequencesRequest&>(message).mutable_selection();
  if (!selection.columns().empty()) return;
  for (const char* name : {"name", "pulses", "description"}) selection.add_columns(name);
}

Command sequences_command() {
  return {.call = remote_call(&client::Client::sequences),
          .examples = {"", "--columns name,notation"},
          .present = present_sequences};
}

const CommandRegistration kSequencesCommand(sequences_command);

}  // namespace
}  // namespace baht::cli
