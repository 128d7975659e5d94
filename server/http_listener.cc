#include "baht/server/http_listener.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <poll.h>

#include "baht/core/model/error.h"
#include "baht/server/log.h"

namespace baht::server {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kMostHeaderBytes = 64 << 10;
constexpr auto kStrangerTime = 10s;

thread_local HttpConnection* current_connection = nullptr;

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

auto pem_reader(const std::string& pem) {
  return std::unique_ptr<BIO, decltype(&BIO_free)>(
      BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free);
}

// Whether `take` accepts every certificate.
bool each_certificate(const std::string& pem, const std::function<bool(X509*)>& take) {
  const auto reader = pem_reader(pem);
  while (X509* certificate = PEM_read_bio_X509(reader.get(), nullptr, nullptr, nullptr)) {
    const bool taken = take(certificate);
    X509_free(certificate);
    if (!taken) return false;
  }
  return true;
}

bool set_up_tls(SSL_CTX* context, const Tls& tls) {
  if (context == nullptr) return false;
  SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
  // Sessions cannot be resumed with client certificates unless they have this.
  constexpr std::array<unsigned char, 4> kSessions = {'b', 'a', 'h', 't'};
  SSL_CTX_set_session_id_context(context, kSessions.data(), kSessions.size());
  // The reception insists on a certificate, not the handshake, so that health needs none.
  if (!tls.client_ca.empty()) SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  bool first = true;
  const auto serve = [&](X509* certificate) {
    return std::exchange(first, false) ? SSL_CTX_use_certificate(context, certificate) == 1
                                       : SSL_CTX_add1_chain_cert(context, certificate) == 1;
  };
  const auto trust = [&](X509* authority) {
    return X509_STORE_add_cert(SSL_CTX_get_cert_store(context), authority) == 1 &&
           SSL_CTX_add_client_CA(context, authority) == 1;
  };
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key(
      PEM_read_bio_PrivateKey(pem_reader(tls.key).get(), nullptr, nullptr, nullptr), EVP_PKEY_free);
  return each_certificate(tls.certificate, serve) && each_certificate(tls.client_ca, trust) &&
         SSL_CTX_use_PrivateKey(context, key.get()) == 1;
}

std::string certificate_text(const ASN1_STRING* text) {
  unsigned char* bytes = nullptr;
  const int size = ASN1_STRING_to_UTF8(&bytes, text);
  std::string result(bytes, bytes + std::max(size, 0));
  OPENSSL_free(bytes);
  return result;
}

}  // namespace

HttpConnection::HttpConnection(int socket, SSL_CTX* tls, const std::atomic<bool>& stopping)
    : socket_(socket), stopping_(stopping), ssl_(tls ? SSL_new(tls) : nullptr, SSL_free) {
  fcntl(socket_, F_SETFL, O_NONBLOCK);
  if (ssl_ && SSL_set_fd(ssl_.get(), socket_) == 1) {
    SSL_set_accept_state(ssl_.get());
  } else if (tls != nullptr) {
    abort();
  }
  set_patient(false);
  allow_more();
  current_connection = this;
}

HttpConnection::~HttpConnection() {
  current_connection = nullptr;
  if (ssl_ && !gone() && SSL_is_init_finished(ssl_.get())) SSL_shutdown(ssl_.get());
  // Closing with a refused body unread would reset the connection, and lose the refusal.
  shutdown(socket_, SHUT_WR);
  deadline_ = std::chrono::steady_clock::now() + 2s;
  while (wait(POLLIN) && recv(socket_, buffer_.data(), buffer_.size(), 0) > 0) {
  }
  close(socket_);
}

HttpConnection& HttpConnection::current() { return *current_connection; }

std::optional<std::string> HttpConnection::certificate() const {
  // A certificate that is not trusted ends the handshake, so one that is here was verified.
  const X509* const shown = ssl_ ? SSL_get0_peer_certificate(ssl_.get()) : nullptr;
  if (shown == nullptr) return {};
  const X509_NAME* const subject = X509_get_subject_name(shown);
  if (const int at = X509_NAME_get_index_by_NID(subject, NID_commonName, -1); at >= 0) {
    return certificate_text(X509_NAME_ENTRY_get_data(X509_NAME_get_entry(subject, at)));
  }
  const std::unique_ptr<GENERAL_NAMES, decltype(&GENERAL_NAMES_free)> names(
      static_cast<GENERAL_NAMES*>(X509_get_ext_d2i(shown, NID_subject_alt_name, nullptr, nullptr)),
      GENERAL_NAMES_free);
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    int type = 0;
    const void* name = GENERAL_NAME_get0_value(sk_GENERAL_NAME_value(names.get(), i), &type);
    if (type == GEN_DNS || type == GEN_EMAIL || type == GEN_URI) {
      return certificate_text(static_cast<const ASN1_STRING*>(name));
    }
  }
  std::array<char, 256> line{};
  X509_NAME_oneline(subject, line.data(), line.size());
  return line.data();
}

bool HttpConnection::gone() const {
  pollfd state{.fd = socket_, .events = POLLRDHUP};
  return aborted_ || poll(&state, 1, 0) > 0;
}

void HttpConnection::set_patient(bool patient) {
  deadline_ = patient ? std::chrono::steady_clock::time_point::max()
                      : std::chrono::steady_clock::now() + kStrangerTime;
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

ssize_t HttpConnection::read(char* bytes, std::size_t size) {
  if (allowance_ == 0) return -1;
  if (unread_.empty()) {
    const ssize_t count = transfer(buffer_.data(), buffer_.size(), false);
    if (count < 0) return -1;
    unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
  }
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

void HttpConnection::get_remote_ip_and_port(std::string& ip, int& port) const {
  sockaddr_storage storage{};
  auto* const peer = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof(storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> service{};
  if (getpeername(socket_, peer, &size) == 0 &&
      getnameinfo(peer, size, host.data(), host.size(), service.data(), service.size(),
                  NI_NUMERICHOST | NI_NUMERICSERV) == 0) {
    ip = host.data();
    port = std::stoi(service.data());
  }
}

HttpListener::HttpListener(Address& address, const std::optional<Tls>& tls, int most_connections)
    : tls_(tls ? SSL_CTX_new(TLS_server_method()) : nullptr, SSL_CTX_free) {
  if (tls && !set_up_tls(tls_.get(), *tls)) {
    const char* const reason = ERR_reason_error_string(ERR_peek_last_error());
    refuse("--tls-cert and --tls-key cannot serve HTTP: {}", reason ? reason : "TLS refuses them");
  }
  new_task_queue = [this, most_connections] {
    return new ThreadForEach(connections_, most_connections);
  };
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
  if (port < 0) {
    throw std::runtime_error(fmt::format(
        "cannot serve HTTP on {}: it is in use, or not an address that this process may use",
        quote(address.text(), 120)));
  }
  address.port = port;
  // The library's backlog of 5 is less than one browser opens at once.
  ::listen(svr_sock_, SOMAXCONN);
}

void HttpListener::start() {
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

bool HttpListener::process_and_close_socket(socket_t socket) {
  HttpConnection connection(socket, tls_.get(), stopping_);
  bool closed = false;
  try {
    return process_request(connection, true, closed, [](httplib::Request& request) {
      // The library's Brotli takes seconds for a megabyte.
      request.headers.erase("Accept-Encoding");
      request.ranges.clear();
    });
  } catch (const std::exception& error) {
    log(Level::kWarning, fmt::format("an HTTP request was dropped: {}", error.what()));
    return false;
  }
}

}  // namespace baht::server
