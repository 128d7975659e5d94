#include "baht/core/numerics/machine.h"

#include <hwy/targets.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <utility>

namespace baht {

std::string_view simd_target() {
  return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
}

std::optional<std::uint64_t> mappable_bytes() {
  // Of these counts of pages, the first is all that is mapped, and the sixth is data and stack.
  std::array<std::uint64_t, 6> pages{};
  std::ifstream usage("/proc/self/statm");
  for (std::uint64_t& count : pages) usage >> count;
  std::optional<std::uint64_t> least;
  for (const auto& [resource, used] : {std::pair(RLIMIT_AS, pages[0]), {RLIMIT_DATA, pages[5]}}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    const std::uint64_t most = limit.rlim_cur;
    const std::uint64_t left =
        most - std::min(most, used * static_cast<std::uint64_t>(getpagesize()));
    least = std::min(least.value_or(left), left);
  }
  return least;
}

}  // namespace baht
