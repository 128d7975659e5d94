#include "baht/cli/stream.h"

#include <algorithm>
#include <optional>
#include <string>

#include "baht/cli/options/connection.h"
#include "baht/cli/options/request.h"
#include "baht/cli/output/console.h"
#include "baht/cli/output/progress.h"
#include "baht/cli/plotter.h"
#include "baht/cli/presentation.h"

namespace baht::cli {
namespace {

/// Gives the plot a call of its own, for when the output has only some of the columns.
void fetch_for_plot(const client::Client& client, Invocation invocation, Plotter& plotter) {
  std::erase_if(invocation.flags,
                [](const GivenFlag& given) { return given.flag->name == "--columns"; });
  const auto request = make_request(invocation);
  ProgressBar progress;
  invocation.command->call.stream(client, *request, [&](const v1::Chunk& chunk) {
    plotter.append(chunk);
    progress.update(chunk.progress());
    return true;
  });
}

/// `plotter` may be null. If not, it gets the whole result, even if the output's reader leaves.
void stream_result(const client::Client& client, const RemoteCall& call,
                   const google::protobuf::Message& request, const Presentation& presentation,
                   Plotter* plotter) {
  const OutputFormat format = presentation.format;
  ResultSummary* const summary = presentation.summary.get();
  const std::unique_ptr<ResultWriter> writer = make_writer(format, presentation.style);
  ProgressBar progress;
  client::Table table;
  std::string text;
  const auto flush = [&] {
    if (!text.empty()) progress.yield_to_result();
    const bool wanted = write_result(text);
    text.clear();
    return wanted;
  };
  bool wanted = true;
  call.stream(client, request, [&](const v1::Chunk& chunk) {
    if (plotter != nullptr) plotter->append(chunk);
    table.append(chunk);
    if (wanted && table.rows > 0) writer->write(table, text);
    if (summary != nullptr && table.rows > 0) summary->add(table, presentation.style);
    table.drop_rows();
    wanted = wanted && flush();
    for (const std::string& note : chunk.notes()) {
      ProgressBar::erase();
      write_note(note);
    }
    progress.update(chunk.progress());
    return wanted || plotter != nullptr;
  });
  if (!wanted) return;
  writer->finish(table, text);
  std::string words = summary != nullptr ? summary->text() : "";
  if (format == OutputFormat::kTable && !words.empty()) text += "\n" + words;
  flush();
  if (format == OutputFormat::kTable || words.empty()) return;
  words.pop_back();
  std::ranges::replace(words, '\n', ' ');
  ProgressBar::erase();
  write_message("note: " + words);
}

}  // namespace

void stream_rows(const Invocation& invocation) {
  const OutputFormat format = invocation.table_format();
  const auto request = make_request(invocation);
  const Presentation presentation = fit_to_format(*request, invocation, format);
  std::optional<Plotter> plotter;
  if (const auto file = invocation.value("--plot")) plotter.emplace(invocation, *file);
  const client::Client client = connect(invocation);
  const bool apart = plotter && invocation.value("--columns");
  if (apart) fetch_for_plot(client, invocation, *plotter);
  stream_result(client, invocation.command->call, *request, presentation,
                plotter && !apart ? &*plotter : nullptr);
  if (plotter) plotter->draw();
}

}  // namespace baht::cli
