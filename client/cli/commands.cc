#include "baht/cli/commands.h"

#include <algorithm>
#include <string>

#include "baht/client/client.h"

namespace baht::cli {
namespace {

using client::Client;
using google::protobuf::Message;

template <class Request>
Rpc rpc(void (Client::*method)(const Request&, const client::OnChunk&) const) {
  return {&Request::default_instance(),
          [method](const Client& client, const Message& request, const client::OnChunk& on_chunk) {
            (client.*method)(dynamic_cast<const Request&>(request), on_chunk);
          }};
}

bool has_field(const Rpc& rpc, std::string_view path) {
  const std::string outermost(path.substr(0, path.find('.')));
  return rpc.prototype->GetDescriptor()->FindFieldByName(outermost) != nullptr;
}

}  // namespace

bool Command::takes_sequence() const { return has_field(rpc, "experiment"); }

bool Command::takes(const Flag& flag) const {
  return (flag.kind == FlagKind::kLocal || has_field(rpc, flag.path)) &&
         std::ranges::find(ruled_out, flag.name) == ruled_out.end();
}

std::span<const Command> commands() {
  static const std::vector<Command> kCommands = {
      {.name = "coupling",
       .summary = "The exact coupling factor, beside the first-order prediction",
       .rpc = rpc(&Client::coupling),
       .examples =
           {"wahuha --detuning 1MHz --duration 0..6us/13",
            "'tau 180x tau' --signal ac --detuning -2MHz --tau 250ns --format csv",
            "wahuha-echo --signal ac --detuning 0..2MHz/201 --duration 1..5us/201 --top 3"}},
      {.name = "magnus",
       .summary = "The terms of the Magnus series, each with an error estimate",
       .rpc = rpc(&Client::magnus),
       .examples = {"wahuha --detuning 1MHz --duration 1us --order 9",
                    "mrev8 --detuning 1MHz --tau 50ns --order 2 --format json"},
       .ruled_out = {"--top"},
       .error_column = "error_hz"},
      {.name = "convergence",
       .summary = "Whether the Magnus series is sure to converge",
       .rpc = rpc(&Client::convergence),
       .examples = {"wahuha --detuning 1MHz --duration 0.1,0.5,2us"},
       .ruled_out = {"--top", "--epsilon"}},
      {.name = "frames",
       .summary = "The toggling frames",
       .rpc = rpc(&Client::frames),
       .examples = {"wahuha", "xy8 --tau 100ns --signal ac"},
       .ruled_out = {"--top", "--epsilon"}},
      {.name = "sequences",
       .summary = "The catalogue of named sequences",
       .rpc = rpc(&Client::sequences),
       .examples = {"", "--columns name,notation"},
       .ruled_out = {"--top"},
       .table_columns = {"name", "pulses", "description"}},
  };
  return kCommands;
}

}  // namespace baht::cli
