// The cores and memory that this process may use: the machine's, or less inside a container.
#pragma once

#include <cstdint>
#include <filesystem>

namespace baht::server {

struct Allowance {
  /// A fraction of a core counts as a whole one.
  int cores = 1;
  std::uint64_t memory_bytes = 0;
};

/// Heeds the process's affinity, its `ulimit -v` and `-d`, and the limits of its control group and
/// that group's parents, in version 1 or 2. `root` is where /proc and /sys are found.
Allowance read_allowance(const std::filesystem::path& root = "/");

}  // namespace baht::server
