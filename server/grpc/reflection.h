// gRPC's reflection, for callers that have access.
#pragma once

#include <memory>

namespace grpc {
class ServerBuilder;
class Service;
}  // namespace grpc

namespace baht::server {

class CallGate;

/// Adds versions v1 and v1alpha to `builder`. The result and `gate` must outlive the server.
std::unique_ptr<grpc::Service> add_reflection(grpc::ServerBuilder& builder, CallGate& gate);

}  // namespace baht::server
