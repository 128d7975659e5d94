// Calls a baht server. The files in proto/baht/v1 document each request and its columns.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "baht/client/error.h"
#include "baht/client/options.h"
#include "baht/client/table.h"
#include "baht/v1/analysis.pb.h"
#include "baht/v1/catalogue.pb.h"
#include "baht/v1/convert.pb.h"
#include "baht/v1/design.pb.h"
#include "baht/v1/info.pb.h"
#include "baht/v1/sensing.pb.h"

/// Each RPC, as the name of its method here and its name in the service.
#define BAHT_CLIENT_RPCS(RPC)   \
  RPC(coupling, Coupling)       \
  RPC(magnus, Magnus)           \
  RPC(convergence, Convergence) \
  RPC(dynamics, Dynamics)       \
  RPC(response, Response)       \
  RPC(sensitivity, Sensitivity) \
  RPC(score, Score)             \
  RPC(optimize, Optimize)       \
  RPC(search, Search)           \
  RPC(frames, Frames)           \
  RPC(convert, Convert)         \
  RPC(sequences, Sequences)

namespace baht::client {

/// Takes each chunk in order, on the calling thread. Returning false, or throwing, cancels the
/// call.
using OnChunk = std::function<bool(const v1::Chunk&)>;

/// A connection to a server, or to several replicas. Several threads may call it at once.
///
/// A call that finds its server lost or busy is tried again, and a stream carries on where it
/// broke: a callback sees each row and each note once. Failures throw Error.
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

  /// Where the servers listen.
  const std::string& address() const;

  /// The version, SIMD target and limits of the server, or of one of the replicas.
  v1::InfoResponse info() const;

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
