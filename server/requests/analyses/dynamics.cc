#include "baht/core/analysis/dynamics.h"

#include "baht/core/analysis/spectrum.h"
#include "baht/core/base/error.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/server/requests/decode.h"
#include "baht/v1/dynamics.pb.h"

namespace baht::server {
namespace {

Job dynamics_job(const v1::DynamicsRequest& request, const Limits& limits) {
  DynamicsOptions options;
  if (!request.order().empty())
    options.order.assign(request.order().begin(), request.order().end());
  if (request.has_state()) options.state = decode(request.state());
  const std::string& observable = request.observable();
  if (request.spectrum()) {
    return spectrum(decode(request.experiment(), request.sweep(), limits), options,
                    observable.empty() ? "sx" : observable, limits);
  }
  if (!observable.empty())
    refuse("observable is {}, but it only applies with spectrum", quote(observable));
  return dynamics(decode(request.experiment(), request.sweep(), limits), options, limits);
}

}  // namespace

AnalysisRpc dynamics_rpc() { return make_rpc<v1::DynamicsResponse>("Dynamics", dynamics_job); }

}  // namespace baht::server
