// The gRPC handlers.
#pragma once

#include <memory>

namespace grpc {
class Service;
}

namespace baht::server {

class Engine;

/// baht.v1.BahtService, answered by `engine`, which must outlive it.
std::unique_ptr<grpc::Service> make_service(Engine& engine);

}  // namespace baht::server
