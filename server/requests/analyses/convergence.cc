#include "baht/core/analysis/convergence.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/convergence.pb.h"

namespace baht::server {
namespace {

Job convergence_job(const v1::ConvergenceRequest& request, const Limits& limits) {
  return convergence(decode(request.experiment(), request.sweep(), limits),
                     {.verdict = request.verdict()}, limits);
}

}  // namespace

AnalysisRpc convergence_rpc() {
  return make_rpc<v1::ConvergenceResponse>("Convergence", convergence_job);
}

}  // namespace baht::server
