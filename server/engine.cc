#include "baht/server/engine.h"

#include <algorithm>
#include <optional>

#include "baht/core/model/error.h"
#include "baht/core/run/stream.h"
#include "baht/server/container.h"
#include "baht/server/decode.h"
#include "baht/server/encode.h"
#include "baht/server/unknown_fields.h"
#include "baht/server/wire.h"

namespace baht::server {
namespace {

// Requests within these are planned in a few milliseconds and megabytes.
constexpr std::size_t kLightBytes = 256 << 10;
constexpr std::uint64_t kLightSteps = 20'000;

Capacity with_memory(Capacity capacity) {
  if (capacity.memory_bytes == 0) capacity.memory_bytes = read_allowance().memory_bytes / 2;
  return capacity;
}

Limits light(Limits limits) {
  limits.steps = std::min(limits.steps, kLightSteps);
  limits.unfolded_steps = std::min(limits.unfolded_steps, kLightSteps);
  return limits;
}

double values_in(const Job& job, const Selection& selection, const Limits& limits) {
  const Part part = select(job, selection, limits);
  double width = 0;
  for (const std::size_t c : part.columns) width += static_cast<double>(job.columns[c].width());
  return width * static_cast<double>(part.top.value_or(part.rows.size()));
}

}  // namespace

Engine::Engine(int threads, const Capacity& capacity)
    : capacity_(with_memory(capacity)),
      workers_(threads > 0 ? threads : read_allowance().cores, Workers::Priority::kBackground),
      admission_(capacity_) {}

// What planning costs is only known afterwards: "udd-400000" is ten bytes. So a request is first
// tried under small limits, and one that fails those is planned again, one such at a time.
Engine::Planned Engine::plan_and_book(Call& call, std::string_view wire, const Planner& planner,
                                      const Reply& reply) {
  const Limits& limits = capacity_.limits;
  const auto read = [&] {
    parse(wire, limits, planner.request);
    refuse_unknown_fields(planner.request);
  };
  const auto book = [&](Planned planned) {
    Cost cost = estimate(planned.job, decode(planned.selection), limits, threads());
    cost.bytes += 3 * static_cast<double>(wire.size());
    if (reply.held_bytes) {
      cost.bytes += reply.held_bytes(values_in(planned.job, decode(planned.selection), limits));
    }
    call.book(cost);
    return planned;
  };
  std::optional<Planned> planned;
  if (wire.size() <= kLightBytes) {
    read();
    try {
      planned = planner.plan(light(limits));
    } catch (const InvalidInput&) {
      planned.reset();
    }
  }
  if (planned) return book(std::move(*planned));
  std::unique_lock turn(heavy_planning_, std::defer_lock);
  while (!turn.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(25))) {
    if (reply.gone()) throw Stopped();
  }
  if (wire.size() > kLightBytes) read();
  return book(planner.plan(limits));
}

void Engine::answer(Call& call, std::string_view wire, const Planner& planner, const Reply& reply) {
  const auto [job, selection] = plan_and_book(call, wire, planner, reply);
  call.await_turn(reply.gone);

  Encoder encoder(selection.has_top() ? std::vector<Dimension>() : job.dimensions, reply.chunk,
                  [&] {
                    if (!call.talk([&reply] { return reply.send(reply.chunk.progress() == 1); }))
                      throw Stopped();
                  });
  stream(job, decode(selection), capacity_.limits, workers_,
         {.write = [&encoder](const Chunk& chunk) { encoder.write(chunk); }, .gone = reply.gone});
}

}  // namespace baht::server
