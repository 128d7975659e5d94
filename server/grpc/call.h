// Brings a gRPC call to the gate, and its status back.
#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/status.h>

#include "baht/server/call_gate.h"

namespace baht::server {

/// CallGate::serve, with the IncomingCall read from `context`.
inline grpc::Status serve_grpc_call(CallGate& gate, grpc::ServerContext& context,
                                    IncomingCall incoming, const CallGate::Work& work) {
  incoming.peer = context.peer();
  incoming.deadline = context.deadline();
  incoming.cancelled = [&context] { return context.IsCancelled(); };
  incoming.abort = [&context] { context.TryCancel(); };
  const auto& metadata = context.client_metadata();
  if (const auto header = metadata.find("authorization"); header != metadata.end()) {
    incoming.credentials.authorization = {header->second.data(), header->second.size()};
  }
  if (gate.needs_certificate()) {
    // A certificate that is not trusted ends the handshake, so one that is here was verified.
    const auto tls = context.auth_context();
    for (const char* key : {"x509_common_name", "x509_subject_alternative_name", "x509_subject"}) {
      const auto names = tls->FindPropertyValues(key);
      if (names.empty()) continue;
      incoming.credentials.certificate.emplace(names[0].data(), names[0].size());
      break;
    }
  }
  const Status status = gate.serve(incoming, work);
  if (status.retry_after) {
    context.AddTrailingMetadata("grpc-retry-pushback-ms",
                                std::to_string(status.retry_after->count()));
  }
  return {static_cast<grpc::StatusCode>(status.code), status.message};
}

}  // namespace baht::server
