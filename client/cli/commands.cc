#include "baht/cli/commands.h"

#include <algorithm>
#include <string>

#include "baht/cli/figures.h"
#include "baht/cli/info.h"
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

/// Whether the request has a field for this flag's kind of value.
bool has_field(const Rpc& rpc, const Flag& flag) {
  if (rpc.prototype == nullptr) return false;
  const std::string outermost(flag.path.substr(0, flag.path.find('.')));
  const auto* field = rpc.prototype->GetDescriptor()->FindFieldByName(outermost);
  return field != nullptr && field->is_repeated() == (flag.kind == FlagKind::kCounts);
}

}  // namespace

bool Command::takes(const Flag& flag) const {
  if (flag.kind != FlagKind::kLocal) {
    return has_field(rpc, flag) && std::ranges::count(ruled_out, flag.name) == 0;
  }
  switch (flag.scope) {
    case Scope::kConnection:
      return true;
    case Scope::kTables:
      return kind != CommandKind::kFile && kind != CommandKind::kPaper;
    case Scope::kPlots:
      return plotting.figure != nullptr;
    case Scope::kPaper:
      return kind == CommandKind::kPaper;
    case Scope::kFiles:
      return kind == CommandKind::kFile;
    case Scope::kBatches:
      return kind == CommandKind::kBatch;
    case Scope::kRounds:
      return kind == CommandKind::kRounds;
  }
  return false;
}

std::span<const Command> commands() {
  static const std::vector<Command> kCommands = {
      {.name = "coupling",
       .summary = "The exact coupling factor, beside the first-order prediction",
       .rpc = rpc(&Client::coupling),
       .examples = {"wahuha --detuning 1MHz --duration 0..6us/13",
                    "'tau 180x tau' --signal ac --detuning -2MHz --tau 250ns --format csv",
                    "wahuha-echo --signal ac --detuning 0..2MHz/201 --duration 1..5us/201 --top 3",
                    "xy8 --signal ac --detuning 1MHz --tau 250ns --rabi 10MHz --spacing centre",
                    "wahuha --detuning 1MHz --duration 0..6us/601 --plot wahuha.png"},
       .ruled_out = {"--frequency"},
       .plotting = {coupling_figure}},
      {.name = "magnus",
       .summary = "The terms of the Magnus series, each with an error estimate",
       .rpc = rpc(&Client::magnus),
       .examples = {"wahuha --detuning 1MHz --duration 1us --order 9",
                    "mrev8 --detuning 1MHz --tau 50ns --order 2 --format json"},
       .ruled_out = {"--top", "--frequency"},
       .error_column = "error_hz",
       .plotting = {magnus_figure, "order"}},
      {.name = "convergence",
       .summary = "Whether average Hamiltonian theory can be trusted",
       .rpc = rpc(&Client::convergence),
       .examples = {"wahuha --detuning 1MHz --duration 0.1,0.5,2us"},
       .ruled_out = {"--top", "--epsilon", "--frequency"},
       .plotting = {convergence_figure}},
      {.name = "dynamics",
       .summary = "Exact and approximate evolution of a state, or its spectrum",
       .rpc = rpc(&Client::dynamics),
       .examples = {"wahuha --detuning 1MHz --duration 0..2us/9 --order 1,3",
                    "wahuha --detuning 1MHz --tau 50ns --repeats 1..8/8 --state +z",
                    "wahuha --detuning 1MHz --duration 0..100us/1001 --spectrum --top 3"},
       .ruled_out = {"--frequency"},
       .plotting = {dynamics_figure}},
      {.name = "response",
       .summary = "The response to a sine wave, or the coherence left under noise",
       .rpc = rpc(&Client::response),
       .examples =
           {"xy8 --tau 250ns --detuning 1MHz --frequency 0..4MHz/9",
            "xy8-4 --tau 250ns --rabi 20MHz --spacing centre --frequency 0..8MHz/801 --top 1",
            "hahn --duration 1..9us/5 --noise lorentzian:100kHz,10us"},
       .ruled_out = {"--epsilon"},
       .plotting = {response_figure}},
      {.name = "sensitivity",
       .summary = "What an ensemble can measure, in tesla per root hertz",
       .rpc = rpc(&Client::sensitivity),
       .examples =
           {"ramsey --duration 0.25..2us/8 --linewidth 300kHz",
            "xy8 --tau 250ns --signal sine --frequency 2MHz --lines -2.16,0,2.16MHz",
            "hahn --signal ac --duration 10..90us/9 --decay 100us --contrast 3% --photons 0.05"},
       .ruled_out = {"--epsilon"},
       .plotting = {sensitivity_figure}},
      {.name = "score",
       .summary = "The worst coupling factor and dipolar residual over a band",
       .kind = CommandKind::kBatch,
       .sequences = Sequences::kMany,
       .rpc = rpc(&Client::score),
       .examples =
           {"ramsey wahuha mrev8 --duration 1.5us --detuning 0.8..1.2MHz/9",
            "xy4 xy8 droid60 --signal ac --duration 2us --angle-error -0.05..0.05/5 --top 1"},
       .ruled_out = {"--epsilon", "--system"}},
      {.name = "optimize",
       .summary = "The delays and phases that do best over a band",
       .kind = CommandKind::kRounds,
       .rpc = rpc(&Client::optimize),
       .examples =
           {"wahuha --duration 1.5us --detuning 0.8..1.2MHz/5 --max-residual 0.1 --rounds 1",
            "xy4 --frequency 1MHz --duration 2us --rabi 15MHz --spacing centre --closed --rounds "
            "1"},
       .ruled_out = {"--top", "--epsilon", "--system", "--repeats"}},
      {.name = "search",
       .summary = "New sequences of 90 and 180 degree pulses",
       .kind = CommandKind::kRounds,
       .sequences = Sequences::kNone,
       .rpc = rpc(&Client::search),
       .examples = {"--frames 6 --signal ac --tau 250ns --rounds 2"},
       .ruled_out = {"--top", "--epsilon", "--system", "--repeats", "--dt"}},
      {.name = "frames",
       .summary = "The toggling frames",
       .rpc = rpc(&Client::frames),
       .examples = {"wahuha", "xy8 --tau 100ns --signal ac", "droid60 --plot droid60.svg"},
       .ruled_out = {"--top", "--epsilon", "--frequency"},
       .plotting = {frames_figure, "frame", 0, 2000}},
      {.name = "convert",
       .summary = "The sequence as notation, Open Controls CSV or OpenQASM",
       .kind = CommandKind::kFile,
       .rpc = rpc(&Client::convert),
       .examples = {"wahuha", "xy8 --tau 250ns --to qasm",
                    "xy8 --tau 250ns --rabi 20MHz --spacing centre --to open-controls"},
       .ruled_out = {"--detuning", "--epsilon", "--signal", "--frequency", "--angle-error",
                     "--system", "--top", "--columns"}},
      {.name = "sequences",
       .summary = "The catalogue of named sequences",
       .sequences = Sequences::kNone,
       .rpc = rpc(&Client::sequences),
       .examples = {"", "--columns name,notation"},
       .ruled_out = {"--top"},
       .table_columns = {"name", "pulses", "description"}},
      {.name = "info",
       .summary = "The server's version, SIMD target and limits",
       .sequences = Sequences::kNone,
       .rpc = {&v1::InfoRequest::default_instance(), stream_info},
       .examples = {"", "--format json"}},
      {.name = "paper",
       .summary = "The paper's figures and its check, computed afresh",
       .kind = CommandKind::kPaper,
       .sequences = Sequences::kNone,
       .examples = {"--out figures"}},
  };
  return kCommands;
}

}  // namespace baht::cli
