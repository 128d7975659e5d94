#include "baht/server/server.h"

#include <grpcpp/impl/service_type.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <chrono>
#include <stdexcept>

#include "baht/core/model/error.h"
#include "baht/server/address.h"
#include "baht/server/engine.h"
#include "baht/server/log.h"
#include "baht/server/service.h"

namespace baht::server {

Server::Server(const Options& options)
    : engine_(std::make_unique<Engine>(options.threads, options.capacity)),
      service_(make_service(*engine_)) {
  Address address = parse_address(options.listen);
  if (address.socket_path.empty() || !socket_in_use(address.socket_path)) {
    grpc::ServerBuilder builder;
    // Otherwise a second server on a busy port would quietly take half of the calls.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    builder.SetMaxReceiveMessageSize(static_cast<int>(options.capacity.request_bytes));
    builder.AddListeningPort(address.text(), grpc::InsecureServerCredentials(), &address.port);
    builder.RegisterService(service_.get());
    server_ = builder.BuildAndStart();
  }
  if (server_ == nullptr) {
    throw std::runtime_error(fmt::format(
        "cannot listen on {}: it is in use, or not an address that this process may use",
        quote(options.listen, 120)));
  }
  address_ = address.text();
  log(Level::kInfo, fmt::format("serving on {} with {} threads", address_, engine_->threads()));
}

Server::~Server() { server_->Shutdown(std::chrono::system_clock::now()); }

}  // namespace baht::server
