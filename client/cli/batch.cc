#include "baht/cli/batch.h"

#include <algorithm>
#include <sstream>

#include "baht/cli/connection.h"
#include "baht/cli/flag_names.h"
#include "baht/cli/held_result.h"
#include "baht/cli/output.h"
#include "baht/cli/progress.h"
#include "baht/client/client.h"
#include "baht/core/formats/text.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

/// The lines of the file that hold more than a comment.
std::vector<std::string> read_candidate_lines(const std::string& path) {
  const SequenceArgument file =
      path == "-" ? read_sequence_argument(path) : read_file_argument(path);
  std::istringstream text;
  try {
    text.str(decode_text(file.content));
  } catch (const InvalidInput& error) {
    refuse("{}: {}", quote(file.file_name, 200), error.what());
  }
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) {
    line.erase(std::min(line.find('#'), line.size()));
    line.erase(line.find_last_not_of(" \t") + 1);
    if (!line.empty()) lines.push_back(line.substr(line.find_first_not_of(" \t")));
  }
  if (lines.empty())
    refuse("{} has no sequence; write one on each line", quote(file.file_name, 200));
  return lines;
}

/// Returns each candidate as the user wrote it.
std::vector<std::string> add_candidates(const Invocation& invocation, v1::ScoreRequest& request) {
  std::vector<std::string> typed = invocation.sequences;
  const std::optional<std::string> path = invocation.value("--candidates");
  if (std::ranges::count(typed, "-") + (path == "-" ? 1 : 0) > 1) {
    refuse("- is given more than once, but standard input can be read only once");
  }
  for (const std::string& word : typed) {
    set_sequence(*request.add_candidates(), read_sequence_argument(word));
  }
  if (!path) return typed;
  for (std::string& line : read_candidate_lines(*path)) {
    request.add_candidates()->set_text(line);
    typed.push_back(std::move(line));
  }
  return typed;
}

}  // namespace

void run_batch(const Invocation& invocation, Request& request, Format format) {
  auto& score = dynamic_cast<v1::ScoreRequest&>(*request.message);
  const std::vector<std::string> typed = add_candidates(invocation, score);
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
  std::vector<std::string>& errors = texts_in(table, "refusal");
  for (std::string& error : errors) error = with_flag_names(error);
  if (format == Format::kTable && !invocation.value("--columns")) {
    if (passed == table.rows) unwanted.emplace_back("refusal");
    for (std::size_t row = 0; row < table.rows; ++row) {
      const auto index = static_cast<std::size_t>(table["candidate"].numbers[row]);
      texts_in(table, "sequence")[row] = short_label(typed.at(index));
    }
  }
  const std::string first_error = errors.at(0);
  write_held(std::move(table), unwanted, format);
  if (passed > 0) return;
  refuse("{}{}", typed.size() > 1 ? "every candidate was refused; the first: " : "", first_error);
}

}  // namespace baht::cli
