// Calls a baht server. The files in proto/baht/v1 document each request and its columns.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "baht/client/error.h"
#include "baht/client/table.h"
#include "baht/v1/analysis.pb.h"
#include "baht/v1/catalogue.pb.h"

/// Each RPC, as the name of its method here and its name in the service.
#define BAHT_CLIENT_RPCS(RPC)   \
  RPC(coupling, Coupling)       \
  RPC(magnus, Magnus)           \
  RPC(convergence, Convergence) \
  RPC(dynamics, Dynamics)       \
  RPC(frames, Frames)           \
  RPC(sequences, Sequences)

namespace baht::client {

struct Options {
  /// "HOST:PORT" or "unix:PATH". Empty means $BAHT_SERVER, and without that a private server.
  std::string server;
  /// The private server's threads; 0 means one a core. Refused with any other server.
  unsigned threads = 0;
  /// The longest that each call may take. Unset means no limit.
  std::optional<std::chrono::milliseconds> deadline;
  /// How long a server may take to accept a connection.
  std::chrono::milliseconds connect_timeout = std::chrono::seconds(3);
};

/// The address that `options` lead to, or an empty text if they lead to a private server.
std::string server_address(const Options& options);

/// Takes each chunk in order, on the calling thread. Returning false, or throwing, cancels the
/// call.
using OnChunk = std::function<bool(const v1::Chunk&)>;

/// A connection to a server. Several threads may call it at once. Failures throw Error.
///
/// Each RPC has two forms:
///
///     Table coupling(const v1::CouplingRequest&) const;                 // the whole result
///     void coupling(const v1::CouplingRequest&, const OnChunk&) const;  // in bounded memory
class Client {
 public:
  /// Starts a private server if no address is given. It ends with this object or this process.
  explicit Client(const Options& options = {});
  Client(Client&&) noexcept;
  Client& operator=(Client&&) noexcept;
  ~Client();

  /// Where the server listens.
  const std::string& address() const;

#define BAHT_DECLARE_RPC(method, Rpc)                  \
  Table method(const v1::Rpc##Request& request) const; \
  void method(const v1::Rpc##Request& request, const OnChunk& on_chunk) const;
  BAHT_CLIENT_RPCS(BAHT_DECLARE_RPC)
#undef BAHT_DECLARE_RPC

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
};

}  // namespace baht::client
