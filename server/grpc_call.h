// Brings a gRPC call to the reception, and its status back.
#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/status.h>

#include "baht/server/reception.h"

namespace baht::server {

/// Reception::receive, with the Arrival read from `context`.
inline grpc::Status receive(Reception& reception, grpc::ServerContext& context, Arrival arrival,
                            const Reception::Work& work) {
  arrival.peer = context.peer();
  arrival.deadline = context.deadline();
  arrival.cancelled = [&context] { return context.IsCancelled(); };
  arrival.abort = [&context] { context.TryCancel(); };
  const auto& metadata = context.client_metadata();
  if (const auto header = metadata.find("authorization"); header != metadata.end()) {
    arrival.credentials.authorization = {header->second.data(), header->second.size()};
  }
  if (reception.needs_certificate()) {
    // A certificate that is not trusted ends the handshake, so one that is here was verified.
    const auto tls = context.auth_context();
    for (const char* key : {"x509_common_name", "x509_subject_alternative_name", "x509_subject"}) {
      const auto names = tls->FindPropertyValues(key);
      if (names.empty()) continue;
      arrival.credentials.certificate.emplace(names[0].data(), names[0].size());
      break;
    }
  }
  const Status status = reception.receive(arrival, work);
  if (status.retry_after) {
    context.AddTrailingMetadata("grpc-retry-pushback-ms",
                                std::to_string(status.retry_after->count()));
  }
  return {static_cast<grpc::StatusCode>(status.code), status.message};
}

}  // namespace baht::server
