// The server: gRPC, and HTTP and metrics if they are asked for.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "baht/server/admission/capacity.h"
#include "baht/server/auth/tls.h"

namespace grpc {
class Server;
class Service;
}  // namespace grpc

namespace baht::server {

class Engine;
class HttpGateway;
class Metrics;
class CallGate;

struct ServerOptions {
  /// "HOST:PORT" or "unix:PATH". Port 0 picks a free one.
  std::string listen = "127.0.0.1:50051";
  /// The threads that compute. 0 means one for each core that this process may use.
  int threads = 0;
  Capacity capacity;
  TlsFiles tls;
  /// The path of a file of bearer tokens, or empty.
  std::string tokens;
  /// Permits listening beyond loopback with neither tokens nor client certificates.
  bool allow_unauthenticated = false;
  /// "HOST:PORT" for Prometheus, or empty.
  std::string metrics;
  /// "HOST:PORT" for HTTP, or empty.
  std::string http;
  /// Further names under which HTTP is reached, with commas between them.
  std::string http_hosts;
  /// After about this long, a gRPC client on TCP is asked to make its next calls on a new
  /// connection. Only then does it look the server's name up again. 0 means never.
  std::uint64_t connection_age_seconds = 60;
};

/// Serves from its construction to its destruction, which ends the calls that are running with
/// UNAVAILABLE.
class Server {
 public:
  /// Throws InvalidInput for bad options, and std::runtime_error if it cannot listen.
  explicit Server(const ServerOptions& options);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  /// Where it listens, with the port that it got.
  const std::string& address() const { return address_; }
  /// The same for the metrics, or empty.
  std::string metrics_address() const;
  /// Such as "http://127.0.0.1:8080", or empty.
  std::string http_url() const;

  /// Turns health to NOT_SERVING and new calls away, and lets the running calls go on.
  void drain();
  /// Whether no call is running.
  bool idle() const;

 private:
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<Metrics> metrics_;
  std::unique_ptr<CallGate> gate_;
  std::unique_ptr<HttpGateway> http_;
  std::unique_ptr<grpc::Service> service_;
  std::unique_ptr<grpc::Service> reflection_;
  std::unique_ptr<grpc::Server> server_;
  std::string address_;
};

}  // namespace baht::server
