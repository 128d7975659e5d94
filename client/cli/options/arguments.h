// Sorts the words of a command line into a command, a sequence and flags.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "baht/cli/command.h"
#include "baht/cli/options/input.h"

namespace baht::cli {

struct GivenFlag {
  const Flag* flag;
  /// Not empty, and valid UTF-8 unless it is a path.
  std::string value;
  /// The file that the value names, once it has been read.
  std::optional<ArgumentContent> file;
};

struct Invocation {
  const Command* command;
  /// As typed. A file's name need not be UTF-8. There are as many as the command takes.
  std::vector<std::string> sequences;
  /// In the order typed. Each applies to the command, and comes once.
  std::vector<GivenFlag> flags;
  /// The command's one sequence, once it has been read.
  std::optional<ArgumentContent> sequence;

  /// The value of the flag with this name, if it was given.
  std::optional<std::string> value(std::string_view name) const;
  /// What --format asks of a table. Throws InvalidInput.
  OutputFormat table_format() const { return format_named(value("--format").value_or("table")); }
};

/// Reads the words after the program's name. Returns the work to do, or else the help, version
/// or completions that was asked for. Throws InvalidInput for a wrong use.
std::variant<Invocation, std::string> parse_arguments(std::vector<std::string> words);

}  // namespace baht::cli
