#include "baht/server/http/connection.h"

#include <fmt/core.h>
#include <openssl/err.h>
#include <poll.h>

namespace baht::server {
namespace {

constexpr std::size_t kMostHeaderBytes = 64 << 10;

std::string peer_of(int socket) {
  sockaddr_storage storage{};
  auto* const peer = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof(storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (getpeername(socket, peer, &size) != 0 ||
      getnameinfo(peer, size, host.data(), host.size(), port.data(), port.size(),
                  NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return "";
  }
  return storage.ss_family == AF_INET ? fmt::format("ipv4:{}:{}", host.data(), port.data())
                                      : fmt::format("ipv6:[{}]:{}", host.data(), port.data());
}

}  // namespace

HttpConnection::HttpConnection(int socket, SSL_CTX* tls, const std::atomic<bool>& stopping)
    : socket_(socket),
      peer_(peer_of(socket)),
      stopping_(stopping),
      ssl_(tls ? SSL_new(tls) : nullptr) {
  fcntl(socket_, F_SETFL, O_NONBLOCK);
  if (ssl_ && SSL_set_fd(ssl_.get(), socket_) == 1) {
    SSL_set_accept_state(ssl_.get());
  } else if (tls != nullptr) {
    abort();
  }
}

HttpConnection::~HttpConnection() {
  if (ssl_ && !gone() && SSL_is_init_finished(ssl_.get())) SSL_shutdown(ssl_.get());
  // Closing with a refused body unread would reset the connection, and lose the refusal.
  shutdown(socket_, SHUT_WR);
  deadline_ = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  while (wait(POLLIN) && recv(socket_, buffer_.data(), buffer_.size(), 0) > 0) {
  }
  close(socket_);
}

std::optional<std::string> HttpConnection::certificate() const {
  return ssl_ ? certified_name(*ssl_) : std::nullopt;
}

bool HttpConnection::gone() const {
  pollfd state{.fd = socket_, .events = POLLRDHUP};
  return aborted_ || poll(&state, 1, 0) > 0;
}

bool HttpConnection::await_request() {
  responded_ = false;
  allow_more();
  set_patient(false);
  if (!fill_buffer()) return false;
  set_patient(false);
  return true;
}

void HttpConnection::set_patient(bool patient) {
  deadline_ = patient ? std::chrono::steady_clock::time_point::max()
                      : std::chrono::steady_clock::now() + kPatience;
}

void HttpConnection::allow_more() { allowance_ = kMostHeaderBytes; }

bool HttpConnection::wait(short events) const {
  pollfd state{.fd = socket_, .events = events};
  while (!aborted_ && !stopping_ && std::chrono::steady_clock::now() < deadline_) {
    if (poll(&state, 1, 100) > 0) return true;
  }
  return false;
}

ssize_t HttpConnection::transfer(char* bytes, std::size_t size, bool writing) {
  while (!aborted_) {
    short events = writing ? POLLOUT : POLLIN;
    if (ssl_) {
      ERR_clear_error();
      std::size_t done = 0;
      if (writing ? SSL_write_ex(ssl_.get(), bytes, size, &done)
                  : SSL_read_ex(ssl_.get(), bytes, size, &done)) {
        return static_cast<ssize_t>(done);
      }
      const int error = SSL_get_error(ssl_.get(), 0);
      if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE) break;
      events = error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    } else {
      const ssize_t done =
          writing ? send(socket_, bytes, size, MSG_NOSIGNAL) : recv(socket_, bytes, size, 0);
      if (done > 0) return done;
      if (done == 0 || (errno != EAGAIN && errno != EINTR)) break;
    }
    if (!wait(events)) break;
  }
  // Not `abort` while reading, so that a client whose request broke off is still told.
  if (writing) abort();
  return -1;
}

bool HttpConnection::fill_buffer() {
  if (has_unread()) return true;
  const ssize_t count = transfer(buffer_.data(), buffer_.size(), false);
  if (count > 0) unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
  return count > 0;
}

ssize_t HttpConnection::read(char* bytes, std::size_t size) {
  if (allowance_ == 0 || !fill_buffer()) return -1;
  const std::size_t count = unread_.copy(bytes, std::min(size, allowance_));
  unread_.remove_prefix(count);
  allowance_ -= count;
  return static_cast<ssize_t>(count);
}

bool HttpConnection::write_all(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = transfer(const_cast<char*>(bytes.data()), bytes.size(), true);
    if (count < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

ssize_t HttpConnection::write(const char* bytes, std::size_t size) {
  return responded_ || write_all({bytes, size}) ? static_cast<ssize_t>(size) : -1;
}

bool HttpConnection::respond(std::string_view bytes) {
  responded_ = true;
  return write_all(bytes);
}

}  // namespace baht::server
