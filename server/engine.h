// The road that every request takes, whatever carried it here: validate, plan, admit, compute,
// encode.
#pragma once

#include <functional>
#include <mutex>
#include <string_view>

#include "baht/core/run/workers.h"
#include "baht/server/admission.h"
#include "baht/server/plan.h"
#include "baht/v1/table.pb.h"

namespace baht::server {

/// The way back to whoever asked.
struct Reply {
  /// Where each chunk is put: an empty message, usually part of the response.
  v1::Chunk& chunk;
  /// Sends that message, and returns false if nobody is listening. It may block. `last` says that
  /// no more will follow.
  std::function<bool(bool last)> send;
  /// Whether the caller has cancelled or run out of time.
  std::function<bool()> gone;
  /// The memory that sending an answer of so many values takes. It is asked before the work, and
  /// may refuse. Optional.
  std::function<double(double values)> held_bytes;
};

/// The threads and the limits that all calls share. Any number of calls may run at once.
class Engine {
 public:
  using Call = Admission::Ticket;

  /// `threads` of 0 means one for each core that this process may use.
  Engine(int threads, const Capacity& capacity);

  int threads() const { return workers_.threads(); }
  /// As given, with the memory filled in.
  const Capacity& capacity() const { return capacity_; }
  Load load() const { return admission_.load(); }

  /// Comes first in every call; read the request inside the result's `talk`. Throws Busy. `abort`
  /// must end the call, and is called from another thread if its client stalls.
  Call enter(std::function<void()> abort) { return {admission_, std::move(abort)}; }

  /// Answers the Request whose bytes are `wire`. They come unparsed, because parsing a large one
  /// must wait its turn. Throws InvalidInput for a bad request, Busy if there is no room for it,
  /// and Stopped if the caller goes away.
  template <class Request>
  void answer(Call& call, std::string_view wire, const Reply& reply) {
    Request request;
    answer(call, wire,
           {request,
            [&request](const Limits& limits) {
              return Planned{plan(request, limits), request.selection()};
            }},
           reply);
  }

 private:
  struct Planned {
    Job job;
    v1::Selection selection;
  };
  struct Planner {
    google::protobuf::Message& request;
    std::function<Planned(const Limits&)> plan;
  };

  void answer(Call& call, std::string_view wire, const Planner& planner, const Reply& reply);
  Planned plan_and_book(Call& call, std::string_view wire, const Planner& planner,
                        const Reply& reply);

  Capacity capacity_;
  Workers workers_;
  Admission admission_;
  std::timed_mutex heavy_planning_;
};

}  // namespace baht::server
