#include "baht/server/engine.h"

#include "baht/core/base/error.h"
#include "baht/core/run/stream.h"
#include "baht/server/requests/encode.h"
#include "baht/server/requests/reading.h"

namespace baht::server {
namespace {

Capacity with_memory(Capacity capacity, const ProcessResources& resources) {
  if (capacity.memory_bytes == 0) capacity.memory_bytes = resources.memory_bytes / 2;
  return capacity;
}

double values_in(const DecodedRequest& decoded, const Limits& limits) {
  const Part part = select(decoded.job, decoded.selection, limits);
  std::size_t width = 0;
  for (const std::size_t c : part.columns) width += decoded.job.columns[c].width();
  return static_cast<double>(width) * static_cast<double>(part.top.value_or(part.rows.size()));
}

}  // namespace

Engine::Engine(int threads, const Capacity& capacity, const ProcessResources& resources)
    : capacity_(with_memory(capacity, resources)),
      workers_(threads > 0 ? threads : resources.cores, Workers::Priority::kBackground),
      admission_(capacity_) {}

DecodedRequest Engine::admit(const AnalysisRpc& rpc, std::string_view wire, Ticket& ticket,
                             const ResponseSink& sink) {
  const Limits& limits = capacity_.limits;
  DecodedRequest decoded = read_request(rpc, wire, limits, ticket, sink.gone);
  Cost cost = estimate(decoded.job, decoded.selection, limits, threads());
  cost.bytes += 3 * static_cast<double>(wire.size());
  if (sink.held_bytes) cost.bytes += sink.held_bytes(values_in(decoded, limits));
  ticket.reserve(cost);
  return decoded;
}

void Engine::answer(const AnalysisRpc& rpc, std::string_view wire, Ticket& ticket,
                    const ResponseSink& sink) {
  const auto [job, selection] = admit(rpc, wire, ticket, sink);
  ticket.await_turn(sink.gone);

  ChunkEncoder encoder(selection.top ? std::vector<Dimension>() : job.dimensions, sink.chunk, [&] {
    if (!ticket.await_client(sink.send)) throw Stopped();
  });
  stream(job, selection, capacity_.limits, workers_,
         {.write = [&encoder](const Chunk& chunk) { encoder.write(chunk); }, .gone = sink.gone});
}

}  // namespace baht::server
