// `baht convert`: a sequence as the text of a file.
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <system_error>

#include "baht/cli/command.h"
#include "baht/cli/options/connection.h"
#include "baht/cli/options/request.h"
#include "baht/cli/output/console.h"
#include "baht/client/client.h"
#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"

namespace baht::cli {
namespace {

v1::FileFormat format_by_extension(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension == ".txt" || extension == ".seq") return v1::FILE_FORMAT_NOTATION;
  if (extension == ".csv") return v1::FILE_FORMAT_OPEN_CONTROLS;
  if (extension == ".qasm") return v1::FILE_FORMAT_QASM;
  refuse("--out is {}; end it in .txt, .csv or .qasm, or give --to", quote(path, 200));
}

/// Writes nothing until the whole text has come, so that a refusal leaves an old file alone.
void run_convert(const Invocation& invocation) {
  const auto message = make_request(invocation);
  auto& request = dynamic_cast<v1::ConvertRequest&>(*message);
  const std::optional<std::string> path = invocation.value("--out");
  if (path && !invocation.value("--to")) request.set_to(format_by_extension(*path));
  const client::Table lines = connect(invocation).convert(request);
  for (const std::string& note : lines.notes) write_note(note);
  std::string text;
  for (const std::string& line : lines["text"].texts) text.append(line).append("\n");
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

Command convert_command() {
  return {.call = remote_call(&client::Client::convert),
          .examples = {"wahuha", "xy8 --tau 250ns --to qasm",
                       "xy8 --tau 250ns --rabi 20MHz --spacing centre --to open-controls"},
          .own_flags = {{"--out", "FILE", "Write here; .txt, .csv or .qasm chooses the format"}},
          .run = run_convert,
          .writes_table = false};
}

const CommandRegistration kConvertCommand(convert_command);

}  // namespace
}  // namespace baht::cli
