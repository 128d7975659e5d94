#include "baht/cli/convert.h"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <system_error>

#include "baht/cli/connection.h"
#include "baht/cli/output.h"
#include "baht/cli/request.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/model/error.h"

namespace baht::cli {
namespace {

v1::FileFormat format_by_extension(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension == ".txt" || extension == ".seq") return v1::FILE_FORMAT_NOTATION;
  if (extension == ".csv") return v1::FILE_FORMAT_OPEN_CONTROLS;
  if (extension == ".qasm") return v1::FILE_FORMAT_QASM;
  refuse("--out is {}; end it in .txt, .csv or .qasm, or give --to", quote(path, 200));
}

}  // namespace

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

}  // namespace baht::cli
