#include "baht/server/engine.h"

#include <algorithm>
#include <memory>
#include <optional>

#include "baht/core/model/error.h"
#include "baht/core/run/stream.h"
#include "baht/server/encode.h"
#include "baht/server/heavy_work.h"
#include "baht/server/wire.h"

namespace baht::server {
namespace {

// A sequence of up to this length is planned in a few milliseconds and megabytes.
constexpr std::uint64_t kLightSteps = 20'000;

Capacity with_memory(Capacity capacity, const Allowance& allowance) {
  if (capacity.memory_bytes == 0) capacity.memory_bytes = allowance.memory_bytes / 2;
  return capacity;
}

Question read_question(const Rpc& rpc, std::string_view wire, const Limits& limits) {
  const std::unique_ptr<Rpc::Message> request(rpc.request.New());
  parse(wire, limits, *request);
  return rpc.plan(*request, limits);
}

// Nothing for a request that is refused, since the smaller limits may be the only reason.
std::optional<Question> read_if_light(const Rpc& rpc, std::string_view wire, Limits limits) {
  if (wire.size() > kLightBytes) return {};
  limits.steps = std::min(limits.steps, kLightSteps);
  limits.unfolded_steps = std::min(limits.unfolded_steps, kLightSteps);
  try {
    return read_question(rpc, wire, limits);
  } catch (const InvalidInput&) {
    return {};
  }
}

double values_in(const Question& question, const Limits& limits) {
  const Part part = select(question.job, question.selection, limits);
  std::size_t width = 0;
  for (const std::size_t c : part.columns) width += question.job.columns[c].width();
  return static_cast<double>(width) * static_cast<double>(part.top.value_or(part.rows.size()));
}

}  // namespace

Engine::Engine(int threads, const Capacity& capacity, const Allowance& allowance)
    : capacity_(with_memory(capacity, allowance)),
      workers_(threads > 0 ? threads : allowance.cores, Workers::Priority::kBackground),
      admission_(capacity_) {}

// What planning costs is only known afterwards: "udd-400000" is ten bytes. So one call at a time
// plans under the full limits, until its memory is reserved. A light request need not wait for it.
Question Engine::admit(const Rpc& rpc, std::string_view wire, Ticket& ticket, const Reply& reply) {
  const Limits& limits = capacity_.limits;
  std::optional<Question> question;
  std::unique_lock turn(heavy_planning_, std::try_to_lock);
  if (!turn) question = read_if_light(rpc, wire, limits);
  if (!question) {
    if (!turn) lock_unless_gone(turn, reply.gone);
    question = read_question(rpc, wire, limits);
  }
  Cost cost = estimate(question->job, question->selection, limits, threads());
  cost.bytes += 3 * static_cast<double>(wire.size());
  if (reply.held_bytes) cost.bytes += reply.held_bytes(values_in(*question, limits));
  ticket.reserve(cost);
  return std::move(*question);
}

void Engine::answer(const Rpc& rpc, std::string_view wire, Ticket& ticket, const Reply& reply) {
  const auto [job, selection] = admit(rpc, wire, ticket, reply);
  ticket.await_turn(reply.gone);

  Encoder encoder(selection.top ? std::vector<Dimension>() : job.dimensions, reply.chunk, [&] {
    if (!ticket.talk(reply.send)) throw Stopped();
  });
  stream(job, selection, capacity_.limits, workers_,
         {.write = [&encoder](const Chunk& chunk) { encoder.write(chunk); }, .gone = reply.gone});
}

}  // namespace baht::server
