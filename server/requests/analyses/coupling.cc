#include "baht/core/analysis/coupling.h"

#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/coupling.pb.h"

namespace baht::server {
namespace {

Job coupling_job(const v1::CouplingRequest& request, const Limits& limits) {
  return coupling(decode(request.experiment(), request.sweep(), limits), limits);
}

}  // namespace

AnalysisRpc coupling_rpc() { return make_rpc<v1::CouplingResponse>("Coupling", coupling_job); }

}  // namespace baht::server
