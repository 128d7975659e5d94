#include "baht/cli/run.h"

#include "baht/cli/flag_names.h"
#include "baht/cli/output.h"
#include "baht/cli/progress.h"
#include "baht/cli/request.h"
#include "baht/client/client.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

constexpr unsigned kMostThreads = 1024;

client::Options client_options(const Invocation& invocation) {
  client::Options options{.server = invocation.value("--server").value_or("")};
  if (options.server.starts_with("http://") || options.server.starts_with("https://")) {
    refuse("--server is {}; write it as HOST:PORT", quote(options.server));
  }
  if (const auto threads = invocation.value("--threads")) {
    options.threads = static_cast<unsigned>(parse_count(*threads, "--threads", kMostThreads));
    if (const std::string address = client::server_address(options); !address.empty()) {
      refuse("--threads is for a private server, but {} names {}; leave out one of them",
             options.server.empty() ? "BAHT_SERVER" : "--server", quote(address));
    }
  }
  return options;
}

void stream_result(const client::Client& client, const Command& command, const Request& request,
                   Writer& writer) {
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
    table.append(chunk);
    if (table.rows > 0) writer.write(table, text);
    table.drop_rows();
    wanted = flush();
    for (const std::string& note : chunk.notes()) {
      ProgressBar::erase();
      write_message("note: " + note);
    }
    progress.update(chunk.progress());
    return wanted;
  });
  if (!wanted) return;
  writer.finish(table, text);
  flush();
}

}  // namespace

void run(const Invocation& invocation) {
  const Command& command = *invocation.command;
  const Format format = format_named(invocation.value("--format").value_or("table"));
  const client::Options options = client_options(invocation);
  const SequenceArgument sequence =
      command.takes_sequence() ? read_sequence_argument(invocation.sequence) : SequenceArgument{};
  const Request request = make_request(invocation, sequence, format);
  try {
    stream_result(client::Client(options), command, request, *make_writer(format, request.style));
  } catch (const client::Error& error) {
    if (error.code() != client::StatusCode::kInvalidArgument) throw;
    refuse("{}{}{}", sequence.doubt, sequence.doubt.empty() ? "" : ": ",
           with_flag_names(error.what()));
  }
}

}  // namespace baht::cli
