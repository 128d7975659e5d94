// The cores, memory and open files that this process may use, which a container may limit.
#pragma once

#include <cstdint>
#include <filesystem>

namespace baht::server {

struct ProcessResources {
  /// A fraction of a core counts as a whole one.
  int cores = 1;
  std::uint64_t memory_bytes = 0;
};

/// Heeds the process's affinity, its `ulimit -v` and `-d`, and the limits of its control group and
/// that group's parents, in version 1 or 2. `root` is where /proc and /sys are found.
ProcessResources read_process_resources(const std::filesystem::path& root = "/");

/// The soft limit on open files.
std::uint64_t open_file_limit();

/// Raises that to the hard limit. The usual 1024 only protects programs that call select().
void raise_open_file_limit();

}  // namespace baht::server
