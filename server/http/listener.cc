#include "baht/server/http/listener.h"

#include <fmt/core.h>

#include "baht/server/log.h"

namespace baht::server {
namespace {

using namespace std::chrono_literals;

// The library has no way to pass these to and from its handlers.
thread_local HttpConnection* current_connection = nullptr;
thread_local bool connection_stays = false;

// A call may take hours, so a pool would have to be as large as the limit from the start.
class ThreadForEach final : public httplib::TaskQueue {
 public:
  ThreadForEach(std::atomic<int>& count, int most) : count_(count), most_(most) {}

  void enqueue(std::function<void()> serve) override {
    for (;; std::this_thread::sleep_for(5ms)) {
      if (count_ >= most_) continue;
      ++count_;
      try {
        std::thread([&count = count_, serve] {
          serve();
          --count;
        }).detach();
        return;
      } catch (const std::system_error&) {
        --count_;
      }
    }
  }

  void shutdown() override {
    while (count_ > 0) std::this_thread::sleep_for(1ms);
  }

 private:
  std::atomic<int>& count_;
  int most_;
};

}  // namespace

HttpListener::HttpListener(Address& address, const std::optional<Tls>& tls, int most_connections,
                           HttpHandlers handlers)
    : tls_(tls ? make_tls_context(*tls) : nullptr),
      most_connections_(most_connections),
      handlers_(std::move(handlers)) {
  new_task_queue = [this] { return new ThreadForEach(connections_, most_connections_); };
  route_to_handlers();
  bind(address);
  acceptor_ = std::thread([this] {
    if (!listen_after_bind()) log(Level::kError, "HTTP can accept no more connections");
  });
}

HttpListener::~HttpListener() {
  const socket_t socket = svr_sock_.exchange(INVALID_SOCKET);
  shutdown(socket, SHUT_RDWR);
  for (int i = 0; i < 200 && connections_ > 0; ++i) std::this_thread::sleep_for(1ms);
  stopping_ = true;
  if (acceptor_.joinable()) acceptor_.join();
  close(socket);
}

void HttpListener::bind(Address& address) {
  // Connections inherit these. The library's default, SO_REUSEPORT, would share a busy port.
  set_socket_options([](socket_t socket) {
    const auto set = [socket](int level, int option, int value) {
      setsockopt(socket, level, option, &value, sizeof(value));
    };
    set(SOL_SOCKET, SO_REUSEADDR, 1);
    set(IPPROTO_TCP, TCP_NODELAY, 1);
    set(SOL_SOCKET, SO_KEEPALIVE, 1);
    set(IPPROTO_TCP, TCP_KEEPIDLE, 60);
    set(IPPROTO_TCP, TCP_KEEPINTVL, 15);
    set(IPPROTO_TCP, TCP_KEEPCNT, 4);
  });
  std::string host = address.host;
  if (host.starts_with('[')) host = host.substr(1, host.size() - 2);
  // Of a name's addresses the library takes the first that is free, which would hide a busy one.
  if (host == "localhost") host = "127.0.0.1";
  const int port = address.port == 0                  ? bind_to_any_port(host)
                   : bind_to_port(host, address.port) ? address.port
                                                      : -1;
  if (port < 0) fail_to_serve("HTTP", address);
  address.port = port;
  // The library's backlog of 5 is less than one browser opens at once.
  ::listen(svr_sock_, SOMAXCONN);
}

void HttpListener::route_to_handlers() {
  // This comes before the library reads any body.
  set_pre_routing_handler([this](const httplib::Request& request, httplib::Response&) {
    if (request.method == "POST" && handlers_.takes_body(request.path)) {
      return HandlerResponse::Unhandled;
    }
    hand_over(request, nullptr);
    return HandlerResponse::Handled;
  });
  Post(".*", [this](const httplib::Request& request, httplib::Response&,
                    const httplib::ContentReader& reader) { hand_over(request, &reader); });
  set_error_handler(Handler([this](const httplib::Request& request, httplib::Response&) {
    if (current_connection->has_responded()) return;
    Exchange exchange(*current_connection, request, nullptr, false);
    handlers_.refuse(exchange);
  }));
}

void HttpListener::hand_over(const httplib::Request& request,
                             const httplib::ContentReader* reader) {
  Exchange exchange(*current_connection, request, reader,
                    2 * connections_ <= most_connections_ && !handlers_.is_closed());
  handlers_.serve(exchange);
  connection_stays = exchange.stays();
}

bool HttpListener::process_and_close_socket(socket_t socket) {
  HttpConnection connection(socket, tls_.get(), stopping_);
  current_connection = &connection;
  try {
    for (connection_stays = true;
         std::exchange(connection_stays, false) && connection.await_request();) {
      bool closed = false;
      // The library would cut its own response to a range, though nobody sees it.
      process_request(connection, true, closed,
                      [](httplib::Request& request) { request.ranges.clear(); });
    }
  } catch (const std::exception& error) {
    log(Level::kWarning, fmt::format("an HTTP request was dropped: {}", error.what()));
  }
  current_connection = nullptr;
  return true;
}

}  // namespace baht::server
