// The RPCs that answer with a table, which gRPC and HTTP both serve.
//
// Each streaming call of the service has a file analyses/NAME.cc, which defines
// `AnalysisRpc NAME_rpc()`.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "baht/core/base/limits.h"
#include "baht/core/run/job.h"
#include "baht/server/requests/decode.h"

namespace baht::server {

/// What to compute, and which rows and columns of it to send.
struct DecodedRequest {
  Job job;
  Selection selection;
};

/// One RPC. Its functions take messages of the types of `request` and `response`.
struct AnalysisRpc {
  using Message = google::protobuf::Message;

  /// Such as "Coupling".
  std::string_view method;
  const Message& request;
  const Message& response;
  std::function<DecodedRequest(const Message& request, const Limits& limits)> decode;
  v1::Chunk& (*chunk_in)(Message& response);
};

/// `make_job` validates its request and computes nothing.
template <class Response, class Request>
AnalysisRpc make_rpc(std::string_view method, Job (*make_job)(const Request&, const Limits&)) {
  return {method, Request::default_instance(), Response::default_instance(),
          [make_job](const AnalysisRpc::Message& message, const Limits& limits) {
            const auto& request = static_cast<const Request&>(message);
            return DecodedRequest{make_job(request, limits), decode(request.selection())};
          },
          [](AnalysisRpc::Message& message) -> v1::Chunk& {
            return *static_cast<Response&>(message).mutable_chunk();
          }};
}

const std::vector<AnalysisRpc>& list_analyses();

}  // namespace baht::server
