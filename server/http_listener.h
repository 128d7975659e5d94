// The sockets under the HTTP gateway.
//
// cpp-httplib parses the requests. Its own connections put no bound on a line or on the number of
// headers, do not tell a handler that its client has left, and take a body that was refused unread
// for the next request. So each connection here is our own, and carries one request.
#pragma once

#include <httplib.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <thread>

#include "baht/server/address.h"
#include "baht/server/tls.h"

namespace baht::server {

class HttpConnection final : public httplib::Stream {
 public:
  /// Takes the socket. `tls` may be null. Every wait ends once `stopping` is true.
  HttpConnection(int socket, SSL_CTX* tls, const std::atomic<bool>& stopping);
  HttpConnection(const HttpConnection&) = delete;
  HttpConnection& operator=(const HttpConnection&) = delete;
  ~HttpConnection() override;

  /// The connection that the calling handler serves.
  static HttpConnection& current();

  /// The name in the client's certificate, if TLS has verified one.
  std::optional<std::string> certificate() const;
  /// Whether the client has left, or `abort` was called.
  bool gone() const;
  /// Ends every wait. Any thread may call it.
  void abort() { aborted_ = true; }
  /// A connection starts with a few seconds to live, which an admitted call lifts.
  void set_patient(bool patient);
  /// Lets a header's worth more be read. Whoever takes the body calls it for each piece.
  void allow_more();
  /// Writes part of a response. From then on, the library's own response is dropped.
  bool respond(std::string_view bytes);

  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  ssize_t read(char* bytes, std::size_t size) override;
  ssize_t write(const char* bytes, std::size_t size) override;
  void get_remote_ip_and_port(std::string& ip, int& port) const override;
  void get_local_ip_and_port(std::string&, int&) const override {}
  /// The library only asks in order to refuse a descriptor that is too large for select().
  socket_t socket() const override { return INVALID_SOCKET; }

 private:
  bool wait(short events) const;
  ssize_t transfer(char* bytes, std::size_t size, bool writing);
  bool write_all(std::string_view bytes);

  int socket_;
  const std::atomic<bool>& stopping_;
  std::unique_ptr<SSL, decltype(&SSL_free)> ssl_;
  std::atomic<bool> aborted_ = false;
  bool responded_ = false;
  std::chrono::steady_clock::time_point deadline_;
  std::size_t allowance_ = 0;
  std::array<char, 16 << 10> buffer_{};
  std::string_view unread_;
};

class HttpListener final : public httplib::Server {
 public:
  /// Binds, and fills in the port. Throws std::runtime_error if it cannot. Connections past
  /// `most_connections` wait to be accepted.
  HttpListener(Address& address, const std::optional<Tls>& tls, int most_connections);
  /// Gives the last responses a moment to leave, then ends every connection.
  ~HttpListener() override;

  /// Call it once the handlers are set.
  void start();

 private:
  bool process_and_close_socket(socket_t socket) override;

  std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> tls_;
  std::atomic<bool> stopping_ = false;
  std::atomic<int> connections_ = 0;
  std::thread acceptor_;
};

}  // namespace baht::server
