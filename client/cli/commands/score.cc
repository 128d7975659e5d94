// `baht score`: many sequences over a band, in one call.
#include <algorithm>

#include "baht/cli/command.h"
#include "baht/cli/options/connection.h"
#include "baht/cli/options/flag_names.h"
#include "baht/cli/options/request.h"
#include "baht/cli/output/console.h"
#include "baht/cli/output/progress.h"
#include "baht/cli/output/whole_table.h"
#include "baht/client/client.h"
#include "baht/core/base/error.h"

namespace baht::cli {
namespace {

/// Returns each candidate as the user wrote it.
std::vector<std::string> add_candidates(const Invocation& invocation, v1::ScoreRequest& request) {
  std::vector<std::string> typed = invocation.sequences;
  const std::optional<std::string> path = invocation.value("--candidates");
  for (const std::string& word : typed) {
    set_sequence(*request.add_candidates(), read_sequence_argument(word));
  }
  for (std::string& line : path ? read_sequence_list(*path) : std::vector<std::string>()) {
    request.add_candidates()->set_text(line);
    typed.push_back(std::move(line));
  }
  return typed;
}

/// In the experiment, --dt would make a candidate of its own.
void share_dt(v1::ScoreRequest& request) {
  if (!request.experiment().has_sequence()) return;
  for (v1::Sequence& candidate : *request.mutable_candidates()) {
    candidate.MergeFrom(request.experiment().sequence());
  }
  request.mutable_experiment()->clear_sequence();
}

/// Writes a row for each candidate. Throws InvalidInput after that if every one was refused.
void run_score(const Invocation& invocation) {
  const OutputFormat format = invocation.table_format();
  const auto request = make_request(invocation);
  auto& score = dynamic_cast<v1::ScoreRequest&>(*request);
  const std::vector<std::string> typed = add_candidates(invocation, score);
  share_dt(score);
  std::vector<std::string> unwanted = require_columns(*score.mutable_selection(), {"refusal"});
  client::Table table;
  {
    ProgressBar progress;
    connect(invocation).score(score, [&](const v1::Chunk& chunk) {
      table.append(chunk);
      progress.update(chunk.progress());
      return write_result("");
    });
  }
  if (table.rows < table.total_rows) return;  // The reader has left.
  for (const std::string& note : table.notes) write_note(note);

  const std::size_t passed = std::ranges::count(table["refusal"].texts, "");
  std::vector<std::string>& refusals = texts_in(table, "refusal");
  for (std::string& refusal : refusals) refusal = with_flag_names(refusal);
  if (format == OutputFormat::kTable && !invocation.value("--columns")) {
    if (passed == table.rows) unwanted.emplace_back("refusal");
    for (std::size_t row = 0; row < table.rows; ++row) {
      const auto index = static_cast<std::size_t>(table["candidate"].numbers[row]);
      texts_in(table, "sequence")[row] = short_label(typed.at(index));
    }
  }
  const std::string first = refusals.at(0);
  if (format == OutputFormat::kTable && !invocation.value("--columns")) put_long_texts_last(table);
  write_whole_table(std::move(table), unwanted, format);
  if (passed > 0) return;
  refuse("{}{}", typed.size() > 1 ? "every candidate was refused; the first: " : "", first);
}

Command score_command() {
  return {.call = remote_call(&client::Client::score),
          .examples =
              {"ramsey wahuha mrev8 --duration 1.5us --detuning 0.8..1.2MHz/9",
               "xy4 xy8 droid60 --signal ac --duration 2us --angle-error -0.05..0.05/5 --top 1"},
          .own_flags = {{.name = "--candidates",
                         .value_name = "FILE",
                         .help = "More sequences, one a line; - is stdin",
                         .kind = FlagKind::kSequenceList}},
          .run = run_score};
}

const CommandRegistration kScoreCommand(score_command);

}  // namespace
}  // namespace baht::cli
