// Runs Google Benchmarks, and ends with the ratios between some of them.
#pragma once

#include <string>
#include <vector>

namespace baht::bench {

/// The items a second of one benchmark over those of another, each at its best repetition.
struct Ratio {
  std::string label;
  std::string measured;
  std::string peer;
};

int run_with_ratios(int argc, char** argv, const std::vector<Ratio>& ratios);

}  // namespace baht::bench
