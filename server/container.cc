#include "baht/server/container.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

#include "baht/core/run/machine.h"

namespace baht::server {
namespace {

namespace fs = std::filesystem;

// A missing file, "max" and −1 all mean that there is no limit, and leave these as they are.
void narrow(Allowance& allowance, const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) {
    allowance.cores =
        static_cast<int>(std::min<double>(allowance.cores, std::ceil(quota / period)));
  }
  // Past memory.high the kernel kills nothing, but slows the group to a crawl.
  for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    std::uint64_t bytes = 0;
    if (std::ifstream(group / name) >> bytes)
      allowance.memory_bytes = std::min(allowance.memory_bytes, bytes);
  }
}

}  // namespace

Allowance read_allowance(const fs::path& root) {
  cpu_set_t cores;
  const bool has_affinity = sched_getaffinity(0, sizeof cores, &cores) == 0;
  Allowance allowance{
      has_affinity ? CPU_COUNT(&cores) : static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)),
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGE_SIZE))};
  if (const auto mappable = mappable_bytes())
    allowance.memory_bytes = std::min(allowance.memory_bytes, *mappable);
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
    narrow(allowance, group);
    for (const fs::path& part : fs::path(path).relative_path()) narrow(allowance, group /= part);
  }
  return allowance;
}

}  // namespace baht::server
