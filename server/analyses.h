// The one list of the RPCs that answer with a table, which gRPC and HTTP both serve.
#pragma once

#include <string_view>
#include <vector>

#include "baht/server/decode.h"
#include "baht/server/plan.h"

namespace baht::server {

/// What a request asks for.
struct Question {
  Job job;
  Selection selection;
};

/// One RPC. Its functions take messages of the types of `request` and `response`.
struct Rpc {
  using Message = google::protobuf::Message;

  /// Such as "Coupling".
  std::string_view method;
  const Message& request;
  const Message& response;
  Question (*plan)(const Message& request, const Limits& limits);
  v1::Chunk& (*chunk_in)(Message& response);
};

template <class Request, class Response>
Rpc rpc_of(std::string_view method) {
  return {method, Request::default_instance(), Response::default_instance(),
          [](const Rpc::Message& message, const Limits& limits) {
            const auto& request = static_cast<const Request&>(message);
            return Question{plan(request, limits), decode(request.selection())};
          },
          [](Rpc::Message& message) -> v1::Chunk& {
            return *static_cast<Response&>(message).mutable_chunk();
          }};
}

inline std::vector<Rpc> list_analyses() {
#define BAHT_ANALYSIS(Name) rpc_of<v1::Name##Request, v1::Name##Response>(#Name)
  return {BAHT_ANALYSIS(Coupling), BAHT_ANALYSIS(Magnus),   BAHT_ANALYSIS(Convergence),
          BAHT_ANALYSIS(Dynamics), BAHT_ANALYSIS(Response), BAHT_ANALYSIS(Sensitivity),
          BAHT_ANALYSIS(Score),    BAHT_ANALYSIS(Optimize), BAHT_ANALYSIS(Search),
          BAHT_ANALYSIS(Frames),   BAHT_ANALYSIS(Convert),  BAHT_ANALYSIS(Sequences)};
#undef BAHT_ANALYSIS
}

}  // namespace baht::server
