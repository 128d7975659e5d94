// Tells files from text among the arguments, and reads the files. The server does all parsing.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace baht::cli {

struct ArgumentContent {
  /// A file's bytes, or else UTF-8 text.
  std::string content;
  /// What messages call the file, in UTF-8. Empty if the content is not from a file.
  std::string file_name;
  /// How the argument was taken, if the user may have meant it another way.
  std::string doubt;
};

/// Reads standard input for "-", and a file if one has this name. Throws InvalidInput.
ArgumentContent read_sequence_argument(const std::string& argument);

/// Reads the file at `path`. Throws InvalidInput.
ArgumentContent read_file_argument(const std::string& path);

/// The file that a flag's value names, or nothing if the value is text such as "white:1e3".
std::optional<ArgumentContent> read_text_or_file_argument(const std::string& argument);

/// The lines that hold more than a comment, of a file or of standard input for "-". Throws
/// InvalidInput if there is none.
std::vector<std::string> read_sequence_list(const std::string& path);

}  // namespace baht::cli
