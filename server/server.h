// The gRPC server.
#pragma once

#include <memory>
#include <string>

#include "baht/server/capacity.h"

namespace grpc {
class Server;
class Service;
}  // namespace grpc

namespace baht::server {

class Engine;

struct Options {
  /// "HOST:PORT" or "unix:PATH". Port 0 picks a free one.
  std::string listen = "127.0.0.1:50051";
  /// The threads that compute. 0 means one for each core that this process may use.
  int threads = 0;
  Capacity capacity;
};

/// Serves from its construction to its destruction, which cancels the calls that are running.
class Server {
 public:
  /// Throws InputError for a bad address, and std::runtime_error if it cannot listen there.
  explicit Server(const Options& options);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  /// Where it listens, with the port that it got.
  const std::string& address() const { return address_; }

 private:
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<grpc::Service> service_;
  std::unique_ptr<grpc::Server> server_;
  std::string address_;
};

}  // namespace baht::server
