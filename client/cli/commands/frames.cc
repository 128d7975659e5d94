// `baht frames`: the toggling frames, and a diagram of them.
#include "baht/cli/command.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

plot::Figure frames_figure(const client::Table& result) {
  return {.panels = {plot::Diagram{.frames = result}}};
}

Command frames_command() {
  return {.call = remote_call(&client::Client::frames),
          .examples = {"wahuha", "xy8 --tau 100ns --signal ac", "droid60 --plot droid60.svg"},
          .plotting = {.figure = frames_figure, .most_axes = 0, .most_rows = 2000}};
}

const CommandRegistration kFramesCommand(frames_command);

}  // namespace
}  // namespace baht::cli
