// The road that every request takes, whatever carried it here: validate, plan, compute, encode.
#pragma once

#include <functional>

#include "baht/core/model/limits.h"
#include "baht/core/run/workers.h"
#include "baht/server/capacity.h"
#include "baht/server/plan.h"
#include "baht/server/unknown_fields.h"
#include "baht/v1/table.pb.h"

namespace baht::server {

/// The way back to whoever asked.
struct Reply {
  /// Where each chunk is put: an empty message, usually part of the response.
  v1::Chunk& chunk;
  /// Sends that message, and returns false if nobody is listening. It may block.
  std::function<bool()> send;
  /// Whether the caller has cancelled or run out of time.
  std::function<bool()> gone;
};

/// The threads and the limits that all calls share. Any number of calls may run at once.
class Engine {
 public:
  Engine(int threads, const Capacity& capacity) : workers_(threads), limits_(capacity.limits) {}

  int threads() const { return workers_.threads(); }

  /// Throws InputError for a bad request, and Stopped if the caller goes away.
  template <class Request>
  void answer(const Request& request, const Reply& reply) {
    refuse_unknown_fields(request);
    run(plan(request, limits_), request.selection(), reply);
  }

 private:
  void run(const Job& job, const v1::Selection& selection, const Reply& reply);

  Workers workers_;
  Limits limits_;
};

}  // namespace baht::server
