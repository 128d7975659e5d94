// Accepts HTTP connections, and hands over each of their requests on the connection's own thread.
#pragma once

#include <httplib.h>

#include <atomic>
#include <functional>
#include <optional>
#include <thread>

#include "baht/server/address.h"
#include "baht/server/http/exchange.h"

namespace baht::server {

struct HttpHandlers {
  /// Whether `serve` may want the body of a POST to this path.
  std::function<bool(const std::string& path)> takes_body;
  std::function<void(Exchange&)> serve;
  /// For a request whose head cannot be read.
  std::function<void(Exchange&)> refuse;
  /// Whether clients should take their next request elsewhere.
  std::function<bool()> is_closed;
};

class HttpListener final : private httplib::Server {
 public:
  /// Binds, and fills in the port. Throws std::runtime_error if it cannot. Connections past
  /// `most_connections` wait to be accepted, so from half as many on none is kept open.
  HttpListener(Address& address, const std::optional<Tls>& tls, int most_connections,
               HttpHandlers handlers);
  /// Gives the last responses a moment to leave, then ends every connection.
  ~HttpListener() override;

 private:
  void bind(Address& address);
  void route_to_handlers();
  void hand_over(const httplib::Request& request, const httplib::ContentReader* reader);
  bool process_and_close_socket(socket_t socket) override;

  TlsContext tls_;
  int most_connections_;
  HttpHandlers handlers_;
  std::atomic<bool> stopping_ = false;
  std::atomic<int> connections_ = 0;
  std::thread acceptor_;
};

}  // namespace baht::server
