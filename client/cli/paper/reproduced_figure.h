// One figure of the paper, with the numbers behind it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "baht/cli/plot/figure.h"

namespace baht::cli::paper {

struct ReproducedFigure {
  /// The plot's file, without its extension.
  std::string name;
  plot::Figure figure;
  /// Each goes to the file NAME-KEY.csv.
  std::vector<std::pair<std::string, client::Table>> tables;
  /// What it shows, with numbers taken from the tables.
  std::string summary;
  /// False if it is a check, and failed.
  bool passed = true;
};

}  // namespace baht::cli::paper
