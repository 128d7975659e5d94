// The gRPC handlers.
#pragma once

#include <memory>

namespace grpc {
class Service;
}

namespace baht::server {

class Engine;
class CallGate;

inline constexpr const char* kServiceName = "baht.v1.BahtService";

/// The arguments must outlive the result.
std::unique_ptr<grpc::Service> make_service(Engine& engine, CallGate& gate);

}  // namespace baht::server
