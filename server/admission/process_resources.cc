#include "baht/server/admission/process_resources.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

#include "baht/core/numerics/machine.h"

namespace baht::server {
namespace {

namespace fs = std::filesystem;

// A missing file, "max" and −1 all mean that there is no limit, and leave these as they are.
void narrow(ProcessResources& resources, const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) {
    resources.cores =
        static_cast<int>(std::min<double>(resources.cores, std::ceil(quota / period)));
  }
  // Past memory.high the kernel kills nothing, but slows the group to a crawl.
  for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    std::uint64_t bytes = 0;
    if (std::ifstream(group / name) >> bytes)
      resources.memory_bytes = std::min(resources.memory_bytes, bytes);
  }
}

}  // namespace

ProcessResources read_process_resources(const fs::path& root) {
  cpu_set_t cores;
  const bool has_affinity = sched_getaffinity(0, sizeof cores, &cores) == 0;
  ProcessResources resources{
      has_affinity ? CPU_COUNT(&cores) : static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)),
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGE_SIZE))};
  if (const auto mappable = mappable_bytes())
    resources.memory_bytes = std::min(resources.memory_bytes, *mappable);
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, path)) {
    if (!controllers.empty() && controllers != "memory" &&
        controllers.find("cpu") == std::string::npos)
      continue;
    // A container often sees its own group at the top, whatever the path says.
    fs::path group = root / "sys/fs/cgroup" / controllers;
    narrow(resources, group);
    for (const fs::path& part : fs::path(path).relative_path()) narrow(resources, group /= part);
  }
  return resources;
}

std::uint64_t open_file_limit() {
  rlimit files{};
  return getrlimit(RLIMIT_NOFILE, &files) == 0 ? files.rlim_cur : 1024;
}

void raise_open_file_limit() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace baht::server
