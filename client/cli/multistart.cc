#include "baht/cli/multistart.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <iterator>
#include <stdexcept>

#include "baht/cli/options/connection.h"
#include "baht/cli/options/field.h"
#include "baht/cli/options/request.h"
#include "baht/cli/output/best_sequences.h"
#include "baht/cli/output/console.h"
#include "baht/cli/output/progress.h"
#include "baht/cli/output/whole_table.h"
#include "baht/client/client.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

/// As the protos state them.
constexpr std::uint32_t kMostRounds = 10'000;
constexpr std::uint32_t kUsualRounds = 16;

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// When Ctrl-C first came, or 0.
std::atomic<double> interrupted_at_s = 0;

/// A later Ctrl-C ends the program, in case the server is silent. One that follows at once does
/// not, since `timeout` signals both the program and its group.
void note_interrupt(int signal) {
  if (interrupted_at_s == 0) interrupted_at_s = steady_seconds();
  if (steady_seconds() < interrupted_at_s + 0.5) return;
  ProgressBar::erase();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Infinite if there is none.
double read_budget_s(const Invocation& invocation) {
  const std::optional<std::string> text = invocation.value("--budget");
  if (!text) return HUGE_VAL;
  const double seconds = parse_value(*text, Quantity::kTime, "--budget");
  if (seconds <= 0) refuse("--budget is {}; it must be above 0", quote(*text));
  return seconds;
}

/// Returns whether the budget or Ctrl-C cut the call short.
bool follow_rounds(const Invocation& invocation, const google::protobuf::Message& request,
                   double budget_s, BestSequences& last) {
  const client::Client client = connect(invocation);
  ProgressBar progress;
  if (std::signal(SIGINT, note_interrupt) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
  const double start_s = steady_seconds();
  bool cut = false;
  invocation.command->call.stream(client, request, [&](const v1::Chunk& chunk) {
    last.append(chunk);
    const double spent = (steady_seconds() - start_s) / budget_s;
    progress.update(std::max(chunk.progress(), spent), last.status());
    cut = interrupted_at_s != 0 || (spent >= 1 && last.count() > 0);
    return !cut;
  });
  return cut;
}

}  // namespace

Flag budget_flag() { return {"--budget", "TIME", "Stop after this long, with the best so far"}; }

MultistartResult run_multistart(const Invocation& invocation, google::protobuf::Message& request,
                                OutputFormat format, const RoundLayout& layout) {
  const double budget_s = read_budget_s(invocation);
  auto& effort = field_at(request, "effort").as<v1::Effort>();
  if (std::isfinite(budget_s) && !effort.has_rounds()) effort.set_rounds(kMostRounds);
  auto& selection = field_at(request, "selection").as<v1::Selection>();
  std::vector<std::string> unwanted =
      require_columns(selection, {"source", "alpha_min", "dipolar_residual_max"});
  std::ranges::move(require_columns(selection, layout.needed_columns),
                    std::back_inserter(unwanted));
  if (selection.columns().empty()) unwanted.emplace_back("round");
  // A note gives it once.
  if (selection.columns().empty() && format == OutputFormat::kTable)
    unwanted.emplace_back("start_alpha_ensemble");

  BestSequences last(layout.found_rows + 1);
  const bool cut = follow_rounds(invocation, request, budget_s, last);
  if (last.count() == 0) throw std::runtime_error("stopped before the first round was done");

  client::Table table = last.table();
  if (format == OutputFormat::kTable && selection.columns().empty() && table.rows > 0 &&
      table["source"].texts.back() != "found") {
    // Its name says the same as the catalogue's long notation.
    std::string& notation = texts_in(table, "sequence").back();
    notation = short_label(notation);
  }
  if (format == OutputFormat::kTable && selection.columns().empty()) put_long_texts_last(table);
  write_whole_table(table, unwanted, format);
  for (const std::string& note : table.notes) write_note(note);
  if (cut)
    write_note(fmt::format("stopped early; --rounds {} gives this result again", last.count()));
  return {std::move(table), last.count() >= (effort.has_rounds() ? effort.rounds() : kUsualRounds)};
}

}  // namespace baht::cli
