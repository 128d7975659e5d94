// The gRPC handlers.
#pragma once

#include <memory>

namespace grpc {
class Service;
}

namespace baht::server {

class Engine;
class Reception;

/// baht.v1.BahtService. Its arguments must outlive it.
std::unique_ptr<grpc::Service> make_service(Engine& engine, Reception& reception);

}  // namespace baht::server
