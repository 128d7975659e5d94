#include "baht/core/design/optimize.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/server/requests/decode_effort.h"
#include "baht/v1/optimize.pb.h"

namespace baht::server {
namespace {

Job optimize_job(const v1::OptimizeRequest& request, const Limits& limits) {
  OptimizeOptions options{.shortest_delay_s = request.shortest_delay_s(),
                          .effort = decode_effort(request.effort()),
                          .closed = request.closed()};
  if (request.has_max_residual()) options.max_residual = request.max_residual();
  return optimize(decode(request.experiment(), request.sweep(), limits), options, limits);
}

}  // namespace

AnalysisRpc optimize_rpc() { return make_rpc<v1::OptimizeResponse>("Optimize", optimize_job); }

}  // namespace baht::server
