#include "baht/server/http/listener.h"

#include <fmt/core.h>
#include <netinet/tcp.h>

#include <thread>

#include "baht/server/http/beast/socket_connection.h"
#include "baht/server/http/tls_context.h"
#include "baht/server/telemetry/log.h"

namespace baht::server {
namespace {

using namespace std::chrono_literals;
using boost::asio::ip::tcp;
using TcpAcceptor = boost::asio::basic_socket_acceptor<tcp, LoopExecutor>;

// Connections inherit these.
void set_socket_options(int socket, const tcp& protocol) {
  const auto set = [socket](int level, int option, int value) {
    setsockopt(socket, level, option, &value, sizeof(value));
  };
  set(SOL_SOCKET, SO_REUSEADDR, 1);
  set(IPPROTO_TCP, TCP_NODELAY, 1);
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 60);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 15);
  set(IPPROTO_TCP, TCP_KEEPCNT, 4);
  // [::] takes IPv4 too.
  if (protocol == tcp::v6()) set(IPPROTO_IPV6, IPV6_V6ONLY, 0);
}

// Listens on the first of the host's addresses that this machine has, and fills in the port.
TcpAcceptor listen_on(Address& address, const LoopExecutor& executor) {
  std::string host = address.host;
  if (host.starts_with('[')) host = host.substr(1, host.size() - 2);
  if (host == "localhost") host = "127.0.0.1";
  boost::system::error_code error;
  boost::asio::ip::basic_resolver<tcp, LoopExecutor> resolver(executor);
  for (const auto& found :
       resolver.resolve(host, std::to_string(address.port), tcp::resolver::passive, error)) {
    TcpAcceptor acceptor(executor);
    acceptor.open(found.endpoint().protocol(), error);
    if (error) continue;
    set_socket_options(acceptor.native_handle(), found.endpoint().protocol());
    acceptor.bind(found.endpoint(), error);
    if (!error) acceptor.listen(TcpAcceptor::max_listen_connections, error);
    if (error == boost::asio::error::address_in_use) break;
    if (error) continue;
    address.port = acceptor.local_endpoint().port();
    return acceptor;
  }
  fail_to_serve("HTTP", address);
}

std::optional<boost::asio::ssl::context> asio_tls_context(const std::optional<TlsPem>& tls) {
  if (!tls) return {};
  return boost::asio::ssl::context(make_tls_context(*tls).release());
}

}  // namespace

class HttpListener::EventLoop {
 public:
  EventLoop(Address& address, const std::optional<TlsPem>& tls, const ListenerLimits& limits,
            HttpHandler handler)
      : most_connections_(limits.connections),
        connections_{std::move(handler), HandlerThreads(limits.handlers), asio_tls_context(tls)},
        acceptor_(listen_on(address, io_.get_executor())),
        pause_(io_.get_executor()) {
    accept();
    thread_ = std::jthread([this] { run(); });
  }

  // The loop returns once the last connection has ended.
  ~EventLoop() {
    boost::asio::post(io_, [this] { acceptor_.close(); });
    for (int i = 0; i < 200 && connections_.count > 0; ++i) std::this_thread::sleep_for(1ms);
    boost::asio::post(io_, [this] {
      for (SocketConnection* connection : connections_.waiting) connection->abort();
      for (SocketConnection* connection : connections_.handled) connection->abort();
    });
  }

 private:
  void run() {
    while (!io_.stopped()) {
      try {
        io_.run();
      } catch (const std::exception& error) {
        log(LogLevel::kWarning, fmt::format("an HTTP connection was dropped: {}", error.what()));
      }
    }
  }

  void accept() {
    if (!acceptor_.is_open()) return;
    if (is_full() && connections_.waiting.empty()) return accept_later();
    acceptor_.async_accept(
        io_.get_executor(), [this](const boost::system::error_code& error, TcpSocket socket) {
          if (!acceptor_.is_open()) return;
          if (error ? error == boost::asio::error::no_descriptors : is_full()) evict_one();
          if (error) return accept_later();
          // Posted first, so that the loop goes on accepting if this connection cannot be set up.
          boost::asio::post(io_, [this] { accept(); });
          std::make_shared<SocketConnection>(std::move(socket), connections_)->start();
        });
  }

  void accept_later() {
    pause_.expires_after(5ms);
    pause_.async_wait([this](const boost::system::error_code&) { accept(); });
  }

  bool is_full() const {
    return connections_.waiting.size() + connections_.handled.size() >= most_connections_;
  }

  void evict_one() {
    if (!connections_.waiting.empty()) connections_.waiting.front()->evict();
  }

  const std::size_t most_connections_;
  boost::asio::io_context io_{1};
  ConnectionSet connections_;
  TcpAcceptor acceptor_;
  LoopTimer pause_;
  std::jthread thread_;
};

HttpListener::HttpListener(Address& address, const std::optional<TlsPem>& tls,
                           const ListenerLimits& limits, HttpHandler handler)
    : loop_(std::make_unique<EventLoop>(address, tls, limits, std::move(handler))) {}

HttpListener::~HttpListener() = default;

}  // namespace baht::server
