#include "baht/cli/commands.h"

#include <algorithm>
#include <string>

#include "baht/cli/figures.h"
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
  return rpc.prototype != nullptr &&
         rpc.prototype->GetDescriptor()->FindFieldByName(outermost) != nullptr;
}

}  // namespace

bool Command::takes_sequence() const { return has_field(rpc, "experiment"); }

bool Command::takes(const Flag& flag) const {
  if (flag.kind != FlagKind::kLocal) {
    return has_field(rpc, flag.path) && std::ranges::count(ruled_out, flag.name) == 0;
  }
  if (flag.scope == Scope::kPlots) return plotting.figure != nullptr;
  return flag.scope == Scope::kAll || (flag.scope == Scope::kPaper) == (rpc.prototype == nullptr);
}

std::span<const Command> commands() {
  static const std::vector<Command> kCommands = {
      {.name = "coupling",
       .summary = "The exact coupling factor, beside the first-order prediction",
       .rpc = rpc(&Client::coupling),
       .examples = {"wahuha --detuning 1MHz --duration 0..6us/13",
                    "'tau 180x tau' --signal ac --detuning -2MHz --tau 250ns --format csv",
                    "wahuha-echo --signal ac --detuning 0..2MHz/201 --duration 1..5us/201 --top 3",
                    "wahuha --detuning 1MHz --duration 0..6us/601 --plot wahuha.png"},
       .plotting = {coupling_figure}},
      {.name = "magnus",
       .summary = "The terms of the Magnus series, each with an error estimate",
       .rpc = rpc(&Client::magnus),
       .examples = {"wahuha --detuning 1MHz --duration 1us --order 9",
                    "mrev8 --detuning 1MHz --tau 50ns --order 2 --format json"},
       .ruled_out = {"--top"},
       .error_column = "error_hz",
       .plotting = {magnus_figure, "order"}},
      {.name = "convergence",
       .summary = "Whether average Hamiltonian theory can be trusted",
       .rpc = rpc(&Client::convergence),
       .examples = {"wahuha --detuning 1MHz --duration 0.1,0.5,2us"},
       .ruled_out = {"--top", "--epsilon"},
       .plotting = {convergence_figure}},
      {.name = "dynamics",
       .summary = "Exact and approximate evolution of a state, or its spectrum",
       .rpc = rpc(&Client::dynamics),
       .examples = {"wahuha --detuning 1MHz --duration 0..2us/9 --order 1,3",
                    "wahuha --detuning 1MHz --tau 50ns --repeats 1..8/8 --state +z",
                    "wahuha --detuning 1MHz --duration 0..100us/1001 --spectrum --top 3"},
       .plotting = {dynamics_figure}},
      {.name = "frames",
       .summary = "The toggling frames",
       .rpc = rpc(&Client::frames),
       .examples = {"wahuha", "xy8 --tau 100ns --signal ac", "droid60 --plot droid60.svg"},
       .ruled_out = {"--top", "--epsilon"},
       .plotting = {frames_figure, "frame", 0, 2000}},
      {.name = "sequences",
       .summary = "The catalogue of named sequences",
       .rpc = rpc(&Client::sequences),
       .examples = {"", "--columns name,notation"},
       .ruled_out = {"--top"},
       .table_columns = {"name", "pulses", "description"}},
      {.name = "paper",
       .summary = "The paper's figures and its check, computed afresh",
       .examples = {"--out figures"}},
  };
  return kCommands;
}

}  // namespace baht::cli
