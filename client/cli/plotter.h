// Keeps a result as it arrives, and draws it for --plot.
#pragma once

#include <filesystem>

#include "baht/cli/options/arguments.h"
#include "baht/client/table.h"

namespace baht::cli {

class Plotter {
 public:
  /// Throws InvalidInput if the flags rule out a plot, or `file` cannot be written.
  Plotter(const Invocation& invocation, std::filesystem::path file);

  /// Takes the next chunk of a result with all its columns. At the first, throws InvalidInput if
  /// the result has too many axes or is too large.
  void append(const v1::Chunk& chunk);

  /// Draws the whole result.
  void draw();

 private:
  void check_shape();

  Invocation invocation_;
  std::filesystem::path file_;
  client::Table result_;
};

}  // namespace baht::cli
