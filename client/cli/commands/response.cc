// `baht response`: the response to a sine wave, or the coherence left under noise.
#include "baht/cli/command.h"
#include "baht/cli/plot/sweep_figure.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

plot::Figure response_figure(const client::Table& result) {
  if (!result.contains("coherence")) {
    return sweep_figure(result,
                        {coupling_factors(result),
                         {{.name = "filter function", .unit = result["filter_s2"].unit, .least = 0},
                          exact_and_first_order(result, "filter_s2", "filter_aht_s2")}});
  }
  ComparedSeries coherence{{"coherence", "", false, 0, 1.1},
                           {{"any state", result["coherence"].numbers}}};
  for (const std::string axis : {"x", "y", "z"}) {
    if (result.dimensions.size() == 2 || !result.contains("coherence_" + axis)) break;
    coherence.series.push_back({"along " + axis, result["coherence_" + axis].numbers,
                                axis == "y" ? plot::LineStyle::kDotted : plot::LineStyle::kDashed});
  }
  return sweep_figure(result, {coherence});
}

Command response_command() {
  return {.call = remote_call(&client::Client::response),
          .examples =
              {"xy8 --tau 250ns --detuning 1MHz --frequency 0..4MHz/9",
               "xy8-4 --tau 250ns --rabi 20MHz --spacing centre --frequency 0..8MHz/801 --top 1",
               "hahn --duration 1..9us/5 --noise lorentzian:100kHz,10us"},
          .plotting = {response_figure}};
}

const CommandRegistration kResponseCommand(response_command);

}  // namespace
}  // namespace baht::cli
