#include "baht/cli/batch.h"

#include <algorithm>

#include "baht/cli/connection.h"
#include "baht/cli/flag_names.h"
#include "baht/cli/held_result.h"
#include "baht/cli/output.h"
#include "baht/cli/progress.h"
#include "baht/cli/request.h"
#include "baht/client/client.h"
#include "baht/core/model/error.h"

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

}  // namespace

void run_batch(const Invocation& invocation, Format format) {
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
  if (format == Format::kTable && !invocation.value("--columns")) {
    if (passed == table.rows) unwanted.emplace_back("refusal");
    for (std::size_t row = 0; row < table.rows; ++row) {
      const auto index = static_cast<std::size_t>(table["candidate"].numbers[row]);
      texts_in(table, "sequence")[row] = short_label(typed.at(index));
    }
  }
  const std::string first = refusals.at(0);
  if (format == Format::kTable && !invocation.value("--columns")) put_long_texts_last(table);
  write_held(std::move(table), unwanted, format);
  if (passed > 0) return;
  refuse("{}{}", typed.size() > 1 ? "every candidate was refused; the first: " : "", first);
}

}  // namespace baht::cli
