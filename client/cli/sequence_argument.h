// Tells a file from a name or notation, and reads the file. The server does all parsing.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace baht::cli {

/// Leaves room for the rest of a request under the server's limit of 64 MiB.
inline constexpr std::size_t kMostFileBytes = std::size_t{63} << 20;

struct SequenceArgument {
  /// A file's bytes, or else UTF-8 text.
  std::string content;
  /// What messages call the file, in UTF-8. Empty if the content is not from a file.
  std::string file_name;
  /// How the argument was taken, if the user may have meant it another way.
  std::string doubt;
};

/// Reads standard input for "-", and a file if one has this name. Throws InvalidInput.
SequenceArgument read_sequence_argument(const std::string& argument);

/// Reads the file at `path`. Throws InvalidInput.
SequenceArgument read_file_argument(const std::string& path);

/// The file that a value of --noise names, or nothing if it is a spectrum in words.
std::optional<SequenceArgument> read_noise_argument(const std::string& argument);

}  // namespace baht::cli
