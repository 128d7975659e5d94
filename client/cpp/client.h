// Calls a baht server. The files in proto/baht/v1 document each request and its columns.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "baht/client/error.h"
#include "baht/client/options.h"
#include "baht/client/table.h"
#include "baht/v1/catalogue.pb.h"
#include "baht/v1/convergence.pb.h"
#include "baht/v1/convert.pb.h"
#include "baht/v1/coupling.pb.h"
#include "baht/v1/dynamics.pb.h"
#include "baht/v1/frames.pb.h"
#include "baht/v1/info.pb.h"
#include "baht/v1/magnus.pb.h"
#include "baht/v1/optimize.pb.h"
#include "baht/v1/response.pb.h"
#include "baht/v1/score.pb.h"
#include "baht/v1/search.pb.h"
#include "baht/v1/sensitivity.pb.h"

namespace baht::client {

/// Takes each chunk in order, on the calling thread. Returning false, or throwing, cancels the
/// call.
using OnChunk = std::function<bool(const v1::Chunk&)>;

/// A connection to a server, or to several replicas. Several threads may call it at once.
///
/// A call that finds its server lost or busy is tried again, and a stream carries on where it
/// broke: a callback sees each row and each note once. Failures throw Error.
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

  // Each returns the whole result.
  Table coupling(const v1::CouplingRequest& request) const;
  Table magnus(const v1::MagnusRequest& request) const;
  Table convergence(const v1::ConvergenceRequest& request) const;
  Table dynamics(const v1::DynamicsRequest& request) const;
  Table response(const v1::ResponseRequest& request) const;
  Table sensitivity(const v1::SensitivityRequest& request) const;
  Table score(const v1::ScoreRequest& request) const;
  Table optimize(const v1::OptimizeRequest& request) const;
  Table search(const v1::SearchRequest& request) const;
  Table frames(const v1::FramesRequest& request) const;
  Table convert(const v1::ConvertRequest& request) const;
  Table sequences(const v1::SequencesRequest& request) const;

  // Each passes the result on as it arrives, in bounded memory.
  void coupling(const v1::CouplingRequest& request, const OnChunk& on_chunk) const;
  void magnus(const v1::MagnusRequest& request, const OnChunk& on_chunk) const;
  void convergence(const v1::ConvergenceRequest& request, const OnChunk& on_chunk) const;
  void dynamics(const v1::DynamicsRequest& request, const OnChunk& on_chunk) const;
  void response(const v1::ResponseRequest& request, const OnChunk& on_chunk) const;
  void sensitivity(const v1::SensitivityRequest& request, const OnChunk& on_chunk) const;
  void score(const v1::ScoreRequest& request, const OnChunk& on_chunk) const;
  void optimize(const v1::OptimizeRequest& request, const OnChunk& on_chunk) const;
  void search(const v1::SearchRequest& request, const OnChunk& on_chunk) const;
  void frames(const v1::FramesRequest& request, const OnChunk& on_chunk) const;
  void convert(const v1::ConvertRequest& request, const OnChunk& on_chunk) const;
  void sequences(const v1::SequencesRequest& request, const OnChunk& on_chunk) const;

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
};

}  // namespace baht::client
