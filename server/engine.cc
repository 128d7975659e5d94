#include "baht/server/engine.h"

#include "baht/core/model/error.h"
#include "baht/core/run/stream.h"
#include "baht/server/decode.h"
#include "baht/server/encode.h"

namespace baht::server {

void Engine::run(const Job& job, const v1::Selection& selection, const Reply& reply) {
  Encoder encoder(selection.has_top() ? std::vector<Dimension>() : job.dimensions, reply.chunk,
                  [&reply] {
                    if (!reply.send()) throw Stopped();
                  });
  stream(job, decode(selection), limits_, workers_,
         {.write = [&encoder](const Chunk& chunk) { encoder.write(chunk); }, .gone = reply.gone});
}

}  // namespace baht::server
