// `baht optimize`: the delays and phases that do best over a band.
#include <fmt/core.h>

#include "baht/cli/command.h"
#include "baht/cli/multistart.h"
#include "baht/cli/options/request.h"
#include "baht/cli/output/console.h"
#include "baht/client/client.h"

namespace baht::cli {
namespace {

/// The server says this only with the last round that was asked for.
void warn_if_worse(const client::Table& table) {
  const double found = table["alpha_ensemble"].numbers[0];
  const double start = table["start_alpha_ensemble"].numbers[0];
  if (found >= start * (1 - 1e-3)) return;
  write_note(fmt::format(
      "warning: the best so far has an alpha_ensemble of {:.4g}, below the start's {:.4g}", found,
      start));
}

void run_optimize(const Invocation& invocation) {
  const OutputFormat format = invocation.table_format();
  const MultistartResult result = run_multistart(
      invocation, *make_request(invocation), format,
      {.needed_columns = {"within_bound", "alpha_ensemble", "start_alpha_ensemble"}});
  const client::Table& table = result.table;
  if (table.rows == 0 || table["source"].texts[0] != "found") return;
  if (!result.finished) warn_if_worse(table);
  if (!table["within_bound"].flags[0]) {
    write_note(
        fmt::format("warning: no sequence found is within --max-residual; the nearest has {:.3g}. "
                    "Try more rounds, a higher bound or a longer starting sequence",
                    table["dipolar_residual_max"].numbers[0]));
  }
}

Command optimize_command() {
  return {
      .call = remote_call(&client::Client::optimize),
      .examples = {"wahuha --duration 1.5us --detuning 0.8..1.2MHz/5 --max-residual 0.1 --rounds 1",
                   "xy4 --frequency 1MHz --duration 2us --rabi 15MHz --spacing centre --closed "
                   "--rounds 1"},
      .own_flags = {budget_flag()},
      .run = run_optimize};
}

const CommandRegistration kOptimizeCommand(optimize_command);

}  // namespace
}  // namespace baht::cli
