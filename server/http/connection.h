// A client's connection, as the handler of one of its requests sees it.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "baht/server/http/request.h"

namespace baht::server {

/// Abstract, so that handlers compile without Boost.Beast.
class HttpConnection {
 public:
  /// How long a client has to start a request, then to send its head, and to take an HttpEnding.
  static constexpr std::chrono::seconds kTimeout{10};

  virtual const HttpRequest& request() const = 0;
  /// The client's address, written as gRPC writes it.
  virtual const std::string& peer() const = 0;
  /// The name in the client's certificate, if TLS has verified one.
  virtual std::optional<std::string> certificate() const = 0;
  /// Whether bytes have been received that the request has not taken.
  virtual bool has_unread() const = 0;

  /// Whether the client has left, or `abort` was called. Any thread may call these two.
  virtual bool gone() const = 0;
  /// Ends every wait.
  virtual void abort() = 0;

  /// These two wait for the client with no time limit, so they belong in a ticket's `await_client`.
  /// This one hands the body to `take`, piece by piece while that returns true, and returns whether
  /// all of it came.
  virtual bool read_body(const std::function<bool(std::string_view)>& take) = 0;
  virtual bool write(std::string_view bytes) = 0;

 protected:
  ~HttpConnection() = default;
};

/// What is left to do once a handler has returned, for which no thread waits.
struct HttpEnding {
  /// The rest of the response, which may be all of it.
  std::string unsent;
  bool keep_alive = false;
};

using HttpHandler = std::function<HttpEnding(HttpConnection&)>;

}  // namespace baht::server
