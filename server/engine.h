// The steps that gRPC and HTTP share for every request: decode, admit, compute, encode.
#pragma once

#include <functional>
#include <string_view>

#include "baht/core/run/workers.h"
#include "baht/server/admission/admission.h"
#include "baht/server/admission/process_resources.h"
#include "baht/server/requests/analysis_rpc.h"
#include "baht/v1/table.pb.h"

namespace baht::server {

/// Where the chunks of an answer go.
struct ResponseSink {
  /// Where each chunk is put: an empty message, usually part of the response.
  v1::Chunk& chunk;
  /// Sends that message, and returns false if nobody is listening. It may block. The last chunk is
  /// the one whose progress is 1.
  std::function<bool()> send;
  /// Whether the caller has cancelled or run out of time.
  std::function<bool()> gone;
  /// The memory that sending an answer of so many values takes. It is asked before the work, and
  /// may refuse. Optional.
  std::function<double(double values)> held_bytes;
};

/// The threads and the limits that all calls share. Any number of calls may run at once.
class Engine {
 public:
  /// `threads` of 0 means one for each core in `resources`.
  Engine(int threads, const Capacity& capacity,
         const ProcessResources& resources = read_process_resources());

  int threads() const { return workers_.threads(); }
  /// As given, with the memory filled in.
  const Capacity& capacity() const { return capacity_; }
  ServerLoad load() const { return admission_.load(); }

  /// Comes first in every call; read the request inside the result's `await_client`. Throws Busy.
  /// `abort` must end the call, and is called from another thread if its client stalls.
  Ticket enter(std::function<void()> abort) { return {admission_, std::move(abort)}; }

  /// Answers the request whose bytes are `wire`. They come unparsed, because parsing a large one
  /// takes memory. Throws InvalidInput for a bad request, Busy if there is no room for it,
  /// and Stopped if the caller goes away.
  void answer(const AnalysisRpc& rpc, std::string_view wire, Ticket& ticket,
              const ResponseSink& sink);

 private:
  DecodedRequest admit(const AnalysisRpc& rpc, std::string_view wire, Ticket& ticket,
                       const ResponseSink& sink);

  Capacity capacity_;
  Workers workers_;
  Admission admission_;
};

}  // namespace baht::server
