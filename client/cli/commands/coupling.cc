// `baht coupling`: the exact coupling factor beside that of first-order theory.
#include "baht/cli/command.h"
#include "baht/cli/plot/sweep_figure.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

plot::Figure coupling_figure(const client::Table& result) {
  return sweep_figure(result, {coupling_factors(result)});
}

Command coupling_command() {
  return {
      .call = remote_call(&client::Client::coupling),
      .examples = {"wahuha --detuning 1MHz --duration 0..6us/13",
                   "'tau 180x tau' --signal ac --detuning -2MHz --tau 250ns --format csv",
                   "wahuha-echo --signal ac --detuning 0..2MHz/201 --duration 1..5us/201 --top 3",
                   "xy8 --signal ac --detuning 1MHz --tau 250ns --rabi 10MHz --spacing centre",
                   "wahuha --detuning 1MHz --duration 0..6us/601 --plot wahuha.png"},
      .plotting = {coupling_figure}};
}

const CommandRegistration kCouplingCommand(coupling_command);

}  // namespace
}  // namespace baht::cli
