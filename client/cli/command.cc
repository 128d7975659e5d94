#include "baht/cli/command.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>

#include "baht/v1/annotations.pb.h"

namespace baht::cli {
namespace {

std::vector<Command (*)()>& definitions() {
  static std::vector<Command (*)()> registered;
  return registered;
}

SequenceCount sequences_taken(const google::protobuf::Descriptor& request,
                              const v1::CommandOptions& options) {
  if (request.FindFieldByName("candidates") != nullptr) return SequenceCount::kMany;
  const auto& refused = options.refuses();
  const bool takes_one = request.FindFieldByName("experiment") != nullptr &&
                         std::count(refused.begin(), refused.end(), "experiment.sequence") == 0;
  return takes_one ? SequenceCount::kOne : SequenceCount::kNone;
}

void read_annotations(const google::protobuf::MethodDescriptor& call, Command& command) {
  const v1::CommandOptions& options = call.options().GetExtension(v1::command);
  command.name = options.name();
  command.summary = options.summary();
  command.sequences = sequences_taken(*call.input_type(), options);
  command.band = options.band();
  command.row_axis = options.row_axis();
  command.flags = request_flags(call);
}

/// The flags that say what to compute come before those that say what to show.
void add_own_flags(Command& command) {
  std::vector<Flag>& flags = command.flags;
  std::ranges::copy(command.own_flags, std::back_inserter(flags));
  std::ranges::stable_partition(
      flags, [](const Flag& flag) { return !flag.path.starts_with("selection."); });
  if (command.writes_table) {
    flags.push_back(
        {"--format", "FORMAT", "table (default), csv or json", {"table", "csv", "json"}});
  }
  if (command.plotting.figure != nullptr) {
    flags.push_back({"--plot", "FILE", "Also draw the result, as .png, .svg or .pdf"});
  }
}

std::vector<Command> assemble_commands() {
  std::vector<Command> defined;
  for (const auto define : definitions()) defined.push_back(define());
  std::vector<Command> ordered;
  for (const auto* call : service_calls()) {
    const auto found = std::ranges::find_if(defined, [&](const Command& command) {
      const auto* request = command.call.prototype;
      return request != nullptr && request->GetDescriptor() == call->input_type();
    });
    if (found == defined.end()) {
      throw std::logic_error("the call " + call->name() + " needs a file in client/cli/commands");
    }
    read_annotations(*call, ordered.emplace_back(std::move(*found)));
    defined.erase(found);
  }
  std::ranges::move(defined, std::back_inserter(ordered));
  for (Command& command : ordered) add_own_flags(command);
  return ordered;
}

}  // namespace

CommandRegistration::CommandRegistration(Command (*define)()) { definitions().push_back(define); }

std::span<const Command> commands() {
  static const std::vector<Command> kCommands = assemble_commands();
  return kCommands;
}

}  // namespace baht::cli
