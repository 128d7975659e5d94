// One client's socket, as the stream that cpp-httplib parses.
//
// The library's own connections put no bound on a line or on the number of headers, do not tell a
// handler that its client has left, and take a body that was refused unread for the next request.
#pragma once

#include <httplib.h>

#include <array>
#include <atomic>
#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "baht/server/http/tls_context.h"

namespace baht::server {

class HttpConnection final : public httplib::Stream {
 public:
  /// How long it waits for a request to start, and then for its headers.
  static constexpr std::chrono::seconds kPatience{10};

  /// Takes the socket. `tls` may be null. Every wait ends once `stopping` is true.
  HttpConnection(int socket, SSL_CTX* tls, const std::atomic<bool>& stopping);
  HttpConnection(const HttpConnection&) = delete;
  HttpConnection& operator=(const HttpConnection&) = delete;
  ~HttpConnection() override;

  /// The client's address, written as gRPC writes it.
  const std::string& peer() const { return peer_; }
  /// The name in the client's certificate, if TLS has verified one.
  std::optional<std::string> certificate() const;
  /// Whether the client has left, or `abort` was called.
  bool gone() const;
  /// Ends every wait. Any thread may call it.
  void abort() { aborted_ = true; }

  /// Waits for the first byte of the next request. False if none comes.
  bool await_request();
  /// Lifts the bound on time, for an admitted call, or sets it anew.
  void set_patient(bool patient);
  /// Lets a header's worth more be read. Whoever takes the body calls it for each piece.
  void allow_more();
  /// Whether bytes have been received that no request has taken.
  bool has_unread() const { return !unread_.empty(); }
  /// Writes part of a response. The library's own response to this request is then dropped.
  bool respond(std::string_view bytes);
  bool has_responded() const { return responded_; }

  bool is_readable() const override { return true; }
  bool is_writable() const override { return true; }
  ssize_t read(char* bytes, std::size_t size) override;
  ssize_t write(const char* bytes, std::size_t size) override;
  void get_remote_ip_and_port(std::string&, int&) const override {}
  void get_local_ip_and_port(std::string&, int&) const override {}
  /// The library only asks in order to refuse a descriptor that is too large for select().
  socket_t socket() const override { return INVALID_SOCKET; }

 private:
  bool wait(short events) const;
  ssize_t transfer(char* bytes, std::size_t size, bool writing);
  bool fill_buffer();
  bool write_all(std::string_view bytes);

  int socket_;
  std::string peer_;
  const std::atomic<bool>& stopping_;
  Owned<SSL, SSL_free> ssl_;
  std::atomic<bool> aborted_ = false;
  bool responded_ = false;
  std::chrono::steady_clock::time_point deadline_;
  std::size_t allowance_ = 0;
  std::array<char, 16 << 10> buffer_{};
  std::string_view unread_;
};

}  // namespace baht::server
