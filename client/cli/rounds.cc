#include "baht/cli/rounds.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <iterator>
#include <stdexcept>

#include "baht/cli/connection.h"
#include "baht/cli/field.h"
#include "baht/cli/held_result.h"
#include "baht/cli/last_round.h"
#include "baht/cli/output.h"
#include "baht/cli/progress.h"
#include "baht/cli/request.h"
#include "baht/client/client.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

/// As the protos state them.
constexpr std::uint32_t kMostRounds = 10'000;
constexpr std::uint32_t kUsualRounds = 16;
constexpr std::uint32_t kUsualKeep = 8;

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
                   double budget_s, LastRound& last) {
  const client::Client client = connect(invocation);
  ProgressBar progress;
  if (std::signal(SIGINT, note_interrupt) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
  const double start_s = steady_seconds();
  bool cut = false;
  invocation.command->rpc.stream(client, request, [&](const v1::Chunk& chunk) {
    last.append(chunk);
    const double spent = (steady_seconds() - start_s) / budget_s;
    progress.update(std::max(chunk.progress(), spent), last.status());
    cut = interrupted_at_s != 0 || (spent >= 1 && last.count() > 0);
    return !cut;
  });
  return cut;
}

/// The server says this only with the last round that was asked for.
void warn_if_worse(const client::Table& table) {
  const double found = table["alpha_ensemble"].numbers[0];
  const double start = table["start_alpha_ensemble"].numbers[0];
  if (found >= start * (1 - 1e-3)) return;
  write_note(fmt::format(
      "warning: the best so far has an alpha_ensemble of {:.4g}, below the start's {:.4g}", found,
      start));
}

}  // namespace

void run_rounds(const Invocation& invocation, Format format) {
  const auto request = make_request(invocation);
  const auto* search = dynamic_cast<const v1::SearchRequest*>(request.get());
  const bool optimize = search == nullptr;
  if (!optimize && search->frames() == 0) {
    refuse("search needs --frames, the number of delays, as in --frames 6");
  }
  const double budget_s = read_budget_s(invocation);
  auto& effort = field_at(*request, "effort").as<v1::Effort>();
  if (std::isfinite(budget_s) && !effort.has_rounds()) effort.set_rounds(kMostRounds);
  auto& selection = field_at(*request, "selection").as<v1::Selection>();
  std::vector<std::string> unwanted =
      require_columns(selection, {"source", "alpha_min", "dipolar_residual_max"});
  if (optimize) {
    std::ranges::move(
        require_columns(selection, {"within_bound", "alpha_ensemble", "start_alpha_ensemble"}),
        std::back_inserter(unwanted));
  }
  if (selection.columns().empty()) unwanted.emplace_back("round");
  // A note gives it once.
  if (selection.columns().empty() && format == Format::kTable)
    unwanted.emplace_back("start_alpha_ensemble");

  const std::size_t found = optimize ? 1 : search->has_keep() ? search->keep() : kUsualKeep;
  LastRound last(found + 1);
  const bool cut = follow_rounds(invocation, *request, budget_s, last);
  if (last.count() == 0) throw std::runtime_error("stopped before the first round was done");

  client::Table table = last.table();
  if (format == Format::kTable && selection.columns().empty() && table.rows > 0 &&
      table["source"].texts.back() != "found") {
    // Its name says the same as the catalogue's long notation.
    std::string& notation = texts_in(table, "sequence").back();
    notation = short_label(notation);
  }
  if (format == Format::kTable && selection.columns().empty()) put_long_texts_last(table);
  write_held(table, unwanted, format);
  for (const std::string& note : table.notes) write_note(note);
  if (cut)
    write_note(fmt::format("stopped early; --rounds {} gives this result again", last.count()));
  if (!optimize || table.rows == 0 || table["source"].texts[0] != "found") return;
  if (last.count() < (effort.has_rounds() ? effort.rounds() : kUsualRounds)) warn_if_worse(table);
  if (!table["within_bound"].flags[0]) {
    write_note(
        fmt::format("warning: no sequence found is within --max-residual; the nearest has {:.3g}. "
                    "Try more rounds, a higher bound or a longer starting sequence",
                    table["dipolar_residual_max"].numbers[0]));
  }
}

}  // namespace baht::cli
