// Accepts HTTP connections, and hands each of their requests to a handler.
//
// One thread does the input and output of all connections. A request has a thread of its own only
// while its handler runs, so a connection that is idle, or slow with its head, has none.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "baht/server/address.h"
#include "baht/server/auth/tls.h"
#include "baht/server/http/connection.h"

namespace baht::server {

struct ListenerLimits {
  /// Past this many, a new connection ends the one that has waited longest for its client.
  std::size_t connections = 0;
  /// Past this many running handlers, requests wait for one to return.
  std::size_t handlers = 0;
};

class HttpListener {
 public:
  /// Binds, and fills in the port. Throws std::runtime_error if it cannot.
  HttpListener(Address& address, const std::optional<TlsPem>& tls, const ListenerLimits& limits,
               HttpHandler handler);
  /// Gives the last responses a moment to leave, then ends every connection.
  ~HttpListener();

 private:
  class EventLoop;
  std::unique_ptr<EventLoop> loop_;
};

}  // namespace baht::server
