#include "baht/cli/run.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <optional>
#include <system_error>

#include "baht/cli/batch.h"
#include "baht/cli/best_point.h"
#include "baht/cli/connection.h"
#include "baht/cli/flag_names.h"
#include "baht/cli/output.h"
#include "baht/cli/paper/paper.h"
#include "baht/cli/plotter.h"
#include "baht/cli/progress.h"
#include "baht/cli/request.h"
#include "baht/cli/rounds.h"
#include "baht/client/client.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

/// Reads each file once, since it may be a pipe.
void read_files(Invocation& invocation) {
  for (GivenFlag& given : invocation.flags) {
    if (given.flag->kind == FlagKind::kSystem) given.file = read_file_argument(given.value);
    if (given.flag->kind == FlagKind::kNoise) given.file = read_noise_argument(given.value);
  }
}

/// Gives the plot a call of its own, for when the output has only some of the columns.
void fetch_for_plot(const client::Client& client, Invocation invocation,
                    const SequenceArgument& sequence, Plotter& plotter) {
  std::erase_if(invocation.flags,
                [](const GivenFlag& given) { return given.flag->name == "--columns"; });
  const Request request = make_request(invocation, sequence, Format::kCsv);
  ProgressBar progress;
  invocation.command->rpc.stream(client, *request.message, [&](const v1::Chunk& chunk) {
    plotter.append(chunk);
    progress.update(chunk.progress());
    return true;
  });
}

/// `plotter` may be null. If not, it gets the whole result, even if the output's reader leaves.
void stream_result(const client::Client& client, const Command& command, const Request& request,
                   Format format, Plotter* plotter) {
  const std::unique_ptr<Writer> writer = make_writer(format, request.style);
  BestPoint best;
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
  command.rpc.stream(client, *request.message, [&](const v1::Chunk& chunk) {
    if (plotter != nullptr) plotter->append(chunk);
    table.append(chunk);
    if (wanted && table.rows > 0) writer->write(table, text);
    best.add(table, request.style);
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
  std::string words = best.text();
  if (format == Format::kTable && !words.empty()) text += "\n" + words;
  flush();
  if (format == Format::kTable || words.empty()) return;
  words.pop_back();
  std::ranges::replace(words, '\n', ' ');
  ProgressBar::erase();
  write_message("note: " + words);
}

/// Adds the --to that the extension of --out stands for.
void infer_format(Invocation& invocation) {
  const std::optional<std::string> path = invocation.value("--out");
  if (!path || invocation.value("--to")) return;
  const std::string extension = lower_case(std::filesystem::path(*path).extension().string());
  if (extension != ".txt" && extension != ".seq" && extension != ".csv" && extension != ".qasm") {
    refuse("--out is {}; end it in .txt, .csv or .qasm, or give --to", quote(*path, 200));
  }
  invocation.flags.push_back(
      {&*std::ranges::find(flags(), "--to", &Flag::name), extension == ".csv"    ? "open-controls"
                                                          : extension == ".qasm" ? "qasm"
                                                                                 : "notation"});
}

/// Writes nothing until the whole text has come, so that a refusal leaves an old file alone.
void write_lines(const client::Client& client, const Invocation& invocation,
                 const Request& request) {
  std::string text;
  invocation.command->rpc.stream(client, *request.message, [&](const v1::Chunk& chunk) {
    for (const v1::Column& column : chunk.columns()) {
      for (const std::string& line : column.texts()) text.append(line).append("\n");
    }
    for (const std::string& note : chunk.notes()) write_note(note);
    return true;
  });
  const std::optional<std::string> path = invocation.value("--out");
  if (!path) {
    write_result(text);
    return;
  }
  std::ofstream file(*path, std::ios::binary);
  file << text;
  file.close();
  if (!file)
    refuse("cannot write {}: {}", quote(*path, 200), std::generic_category().message(errno));
}

void write_paper(const Invocation& invocation) {
  const std::string format = lower_case(invocation.value("--format").value_or("png"));
  if (format != "png" && format != "svg" && format != "pdf") {
    refuse("--format is {}; for paper it must be png, svg or pdf", quote(format));
  }
  run_paper(connect(invocation), invocation.value("--out").value_or("paper"), format);
}

}  // namespace

void run(Invocation invocation) {
  const Command& command = *invocation.command;
  if (command.rpc.prototype == nullptr) return write_paper(invocation);
  const Format format = format_named(invocation.value("--format").value_or("table"));
  const SequenceArgument sequence = command.takes_sequence() && !command.takes_batch()
                                        ? read_sequence_argument(invocation.sequences.front())
                                        : SequenceArgument{};
  read_files(invocation);
  if (command.writes_file()) infer_format(invocation);
  Request request = make_request(invocation, sequence, format);
  std::optional<Plotter> plotter;
  if (const auto file = invocation.value("--plot")) plotter.emplace(invocation, *file);
  try {
    if (command.takes_batch()) return run_batch(invocation, request, format);
    if (command.works_in_rounds()) return run_rounds(invocation, request, format);
    const client::Client client = connect(invocation);
    if (command.writes_file()) return write_lines(client, invocation, request);
    const bool apart = plotter && invocation.value("--columns");
    if (apart) fetch_for_plot(client, invocation, sequence, *plotter);
    stream_result(client, command, request, format, plotter && !apart ? &*plotter : nullptr);
  } catch (const client::Error& error) {
    if (error.code() != client::StatusCode::kInvalidArgument) throw;
    refuse("{}{}{}", sequence.doubt, sequence.doubt.empty() ? "" : ": ",
           with_flag_names(error.what()));
  }
  if (plotter) plotter->draw();
}

}  // namespace baht::cli
