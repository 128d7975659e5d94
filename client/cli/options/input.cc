#include "baht/cli/options/input.h"

#include <unistd.h>
#include <utf8.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <sstream>
#include <system_error>

#include "baht/cli/output/console.h"
#include "baht/core/base/error.h"
#include "baht/core/base/text.h"

namespace baht::cli {
namespace {

/// Leaves room for the rest of a request under the server's limit of 64 MiB.
constexpr std::size_t kMostFileBytes = std::size_t{63} << 20;
constexpr std::size_t kQuotedPathBytes = 200;

[[noreturn]] void refuse_unreadable(const std::string& label, int error_number) {
  refuse("cannot read {}: {}", label, std::generic_category().message(error_number));
}

std::string read_all(std::FILE* file, const std::string& label) {
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (std::feof(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    if (std::ferror(file) != 0) refuse_unreadable(label, errno);
    if (bytes.size() > kMostFileBytes) {
      refuse(
          "{} is over the limit of {} MiB; in a sequence, write what repeats as a group, ( ... )*N",
          label, kMostFileBytes >> 20);
    }
  }
  return bytes;
}

/// Whether `text` can be nothing but a path.
bool is_path(const std::string& text) {
  return text.starts_with('/') || text.starts_with("./") || text.starts_with("../") ||
         text.starts_with("~/") || text.ends_with('/') || text == "." || text == "..";
}

/// Whether `text` has a folder or an extension. The ".5tau" of "0.5tau" is none.
bool resembles_path(const std::string& text) {
  const std::string extension = std::filesystem::path(text).extension().string();
  return text.find_first_of("#\n") == text.npos &&
         (text.find('/') != text.npos ||
          (extension.size() > 1 && std::isalpha(static_cast<unsigned char>(extension[1])) != 0));
}

}  // namespace

ArgumentContent read_file_argument(const std::string& path) {
  const std::string label = quote(path, kQuotedPathBytes);
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file) refuse_unreadable(label, errno);
  return {read_all(file.get(), label), utf8::replace_invalid(path)};
}

std::optional<ArgumentContent> read_text_or_file_argument(const std::string& argument) {
  std::error_code error;
  const bool has_colon = argument.find(':') != argument.npos;
  if (std::filesystem::exists(argument, error) || !utf8::is_valid(argument) ||
      (!has_colon && resembles_path(argument))) {
    return read_file_argument(argument);
  }
  return std::nullopt;
}

ArgumentContent read_sequence_argument(const std::string& argument) {
  if (argument == "-") {
    if (isatty(STDIN_FILENO) != 0) write_message("type the sequence, then Ctrl-D");
    return {read_all(stdin, "standard input"), "standard input"};
  }
  const std::string label = quote(argument, kQuotedPathBytes);
  std::error_code error;
  const auto status = std::filesystem::status(argument, error);
  const bool directory = std::filesystem::is_directory(status);

  if (std::filesystem::exists(status) && !directory) {
    // A stray file called "xy8" must not stand in for the catalogue's sequence unnoticed.
    if (!resembles_path(argument)) write_message("note: reading the file " + label);
    return read_file_argument(argument);
  }
  if (is_path(argument) || (resembles_path(argument) && error == std::errc::permission_denied)) {
    if (directory) refuse("{} is a directory; name a sequence file in it", label);
    refuse_unreadable(label, error.value());
  }
  if (!utf8::is_valid(argument)) {
    refuse("the sequence {} is not UTF-8 text, and no file has that name", label);
  }
  if (directory) return {argument, "", label + " is a directory, so it was read as a name"};
  return {argument};
}

std::vector<std::string> read_sequence_list(const std::string& path) {
  const ArgumentContent file =
      path == "-" ? read_sequence_argument(path) : read_file_argument(path);
  std::istringstream text;
  try {
    text.str(decode_text(file.content));
  } catch (const InvalidInput& error) {
    refuse("{}: {}", quote(file.file_name, kQuotedPathBytes), error.what());
  }
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) {
    line.erase(std::min(line.find('#'), line.size()));
    line.erase(line.find_last_not_of(" \t") + 1);
    if (!line.empty()) lines.push_back(line.substr(line.find_first_not_of(" \t")));
  }
  if (lines.empty())
    refuse("{} has no sequence; write one on each line", quote(file.file_name, kQuotedPathBytes));
  return lines;
}

}  // namespace baht::cli
