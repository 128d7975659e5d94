#include "baht/server/engine.h"

#include "baht/core/model/error.h"
#include "baht/core/run/stream.h"
#include "baht/server/encode.h"
#include "baht/server/reading.h"

namespace baht::server {
namespace {

Capacity with_memory(Capacity capacity, const Allowance& allowance) {
  if (capacity.memory_bytes == 0) capacity.memory_bytes = allowance.memory_bytes / 2;
  return capacity;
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

Question Engine::admit(const Rpc& rpc, std::string_view wire, Ticket& ticket, const Reply& reply) {
  const Limits& limits = capacity_.limits;
  Question question = read_request(rpc, wire, limits, ticket, reply.gone);
  Cost cost = estimate(question.job, question.selection, limits, threads());
  cost.bytes += 3 * static_cast<double>(wire.size());
  if (reply.held_bytes) cost.bytes += reply.held_bytes(values_in(question, limits));
  ticket.reserve(cost);
  return question;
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
