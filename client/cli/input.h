// Tells files from text among the arguments, and reads the files. The server does all parsing.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace baht::cli {

struct Input {
  /// A file's bytes, or else UTF-8 text.
  std::string content;
  /// What messages call the file, in UTF-8. Empty if the content is not from a file.
  std::string file_name;
  /// How the argument was taken, if the user may have meant it another way.
  std::string doubt;
};

/// Reads standard input for "-", and a file if one has this name. Throws InvalidInput.
Input read_sequence_argument(const std::string& argument);

/// Reads the file at `path`. Throws InvalidInput.
Input read_file_argument(const std::string& path);

/// The file that a value of --noise names, or nothing if it is a spectrum in words.
std::optional<Input> read_noise_argument(const std::string& argument);

/// The lines that hold more than a comment, of a file or of standard input for "-". Throws
/// InvalidInput if there is none.
std::vector<std::string> read_sequence_list(const std::string& path);

}  // namespace baht::cli
