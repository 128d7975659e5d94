#include "baht/server/admission/capacity.h"

namespace baht::server {

std::vector<Limit> list_limits(Capacity& capacity) {
  constexpr std::uint64_t kMillion = 1'000'000;
  constexpr std::uint64_t kExact = std::uint64_t{1} << 53;
  const Limits design;
  Limits& limits = capacity.limits;
  return {
      {"max_request_bytes", "Bytes in a request", &capacity.request_bytes, 1024, 1 << 30},
      {"max_steps", "Steps in a sequence, with groups folded", &limits.steps, 1, 100 * kMillion},
      {"max_unfolded_steps", "Steps in a cycle with groups unfolded, where every frame is visited",
       &limits.unfolded_steps, 1, 100 * kMillion},
      {"max_nesting", "Groups inside groups", &limits.nesting, 1, 32},
      {"max_repeats", "Runs of any one step", &limits.repeats, 1, design.repeats},
      {"max_order", "The order of a Magnus term", &limits.order, 1, design.order},
      {"max_dimension", "The dimension of a spin system", &limits.dimension, 2, 4096},
      {"max_points", "Points in a grid", &limits.points, 1, design.points},
      {"max_spectrum_points", "Points in a sweep whose spectrum is taken", &limits.spectrum_points,
       16, 100 * kMillion},
      {"max_top", "Rows kept by top", &limits.top, 1, 10 * kMillion},
      {"max_work_seconds", "A request's estimated time on one core", &capacity.work_seconds, 1,
       kExact},
      {"max_memory_bytes", "Estimated memory of all calls; 0 means half of what the server may use",
       &capacity.memory_bytes, 0, kExact},
      {"max_calls", "Calls in the server at once", &capacity.calls, 1, 10'000},
      {"max_running", "Large calls that compute at once", &capacity.running, 1, 10'000},
      {"max_waiting", "Large calls that wait for their turn", &capacity.waiting, 0, 10'000},
      {"max_stall_seconds", "How long a client may read nothing before its call is ended",
       &capacity.stall_seconds, 1, 100 * kMillion},
  };
}

}  // namespace baht::server
