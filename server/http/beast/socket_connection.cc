#include "baht/server/http/beast/socket_connection.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <boost/asio/post.hpp>
#include <boost/asio/write.hpp>
#include <future>

#include "baht/server/http/tls_context.h"
#include "baht/server/telemetry/log.h"

namespace baht::server {
namespace {

using boost::system::error_code;
// One type for every operation's handler, so that each of Asio's templates compiles once.
using TransferHandler = std::function<void(const error_code&, std::size_t)>;

// Every idle connection holds a buffer of the first size.
constexpr std::size_t kHeadReadBytes = 2 << 10;
constexpr std::size_t kBodyReadBytes = 256 << 10;
constexpr std::size_t kDiscardReadBytes = 16 << 10;
constexpr std::chrono::seconds kDiscardTime{2};

std::string peer_of(const TcpSocket& socket) {
  error_code error;
  const auto peer = socket.remote_endpoint(error);
  if (error) return "";
  const std::string host = peer.address().to_string();
  return peer.address().is_v4() ? fmt::format("ipv4:{}:{}", host, peer.port())
                                : fmt::format("ipv6:[{}]:{}", host, peer.port());
}

}  // namespace

SocketConnection::SocketConnection(TcpSocket socket, ConnectionSet& set)
    : set_(set),
      work_(socket.get_executor()),
      socket_(std::move(socket)),
      descriptor_(socket_.native_handle()),
      peer_(peer_of(socket_)),
      deadline_(socket_.get_executor()),
      list_(&set.waiting),
      place_(list_->insert(list_->end(), this)) {
  ++set_.count;
}

SocketConnection::~SocketConnection() {
  list_->erase(place_);
  --set_.count;
}

void SocketConnection::start() {
  if (!set_.tls) return await_request();
  // The buffers of TLS are large, so they wait for the client's first byte.
  set_deadline(kTimeout, SHUT_RDWR);
  socket_.async_wait(TcpSocket::wait_read, [self = shared_from_this()](const error_code& error) {
    if (!error && !self->timed_out_ && !self->aborted_) self->shake_hands();
  });
}

void SocketConnection::shake_hands() {
  tls_.emplace(socket_, *set_.tls);
  tls_->async_handshake(boost::asio::ssl::stream_base::server,
                        [self = shared_from_this()](const error_code& error) {
                          if (!error) return self->await_request();
                          self->tls_.reset();
                          self->close();
                        });
}

void SocketConnection::await_request() {
  parser_.emplace();
  input_.shrink_to_fit();
  set_deadline(kTimeout, SHUT_RD);
  read_head();
}

void SocketConnection::read_head() {
  async_read(kHeadReadBytes, [this](bool succeeded) {
    if (aborted_) return;
    if (!succeeded) {
      if (!parser_->has_started()) return close();
      parser_->break_off();
      return run_handler();
    }
    const bool is_first = !parser_->has_started();
    if (parser_->parse_head(input_) != RequestParser::Progress::kNeedsMore) return run_handler();
    if (is_first) set_deadline(kTimeout, SHUT_RD);
    read_head();
  });
}

void SocketConnection::run_handler() {
  deadline_.expires_at(LoopTimer::time_point::max());
  move_to(set_.handled);
  set_.threads.run([this, self = shared_from_this()]() mutable {
    HttpEnding ending;
    try {
      ending = set_.handler(*this);
    } catch (const std::exception& error) {
      log(LogLevel::kWarning, fmt::format("an HTTP request was dropped: {}", error.what()));
    }
    // `self` moves, so that the connection is destroyed on the event loop.
    boost::asio::post(work_.get_executor(),
                      [owner = std::move(self), rest = std::move(ending)]() mutable {
                        owner->end_response(std::move(rest));
                      });
  });
}

void SocketConnection::end_response(HttpEnding ending) {
  ending_ = std::move(ending);
  set_deadline(kTimeout, SHUT_RDWR);
  const auto go_on = [this](bool succeeded) {
    if (!succeeded) return;
    // Swapping frees the string's memory, which assigning to it would keep.
    std::string().swap(ending_.unsent);
    ending_.keep_alive ? await_request() : close();
  };
  if (ending_.unsent.empty()) return go_on(!aborted_);
  async_write(ending_.unsent, go_on);
}

// Closing with a refused body unread would reset the connection, and lose the refusal. So the
// server ends its own side, and gives the client a moment to do the same.
void SocketConnection::close() {
  set_deadline(kDiscardTime, SHUT_RDWR);
  const auto end_output = [self = shared_from_this()](const error_code&) {
    self->tls_.reset();
    shutdown(self->descriptor_, SHUT_WR);
    self->discard_input();
  };
  if (!tls_) return end_output({});
  // Sends close_notify, and does not wait for the client's.
  SSL_set_shutdown(tls_->native_handle(), SSL_RECEIVED_SHUTDOWN);
  tls_->async_shutdown(end_output);
}

void SocketConnection::discard_input() {
  input_.clear();
  async_read(kDiscardReadBytes, [this](bool succeeded) {
    if (succeeded) discard_input();
  });
}

void SocketConnection::evict() {
  abort();
  move_to(set_.evicted);
}

std::optional<std::string> SocketConnection::certificate() const {
  // Asio has no const accessor.
  return tls_ ? certified_name(*const_cast<SocketConnection*>(this)->tls_->native_handle())
              : std::nullopt;
}

bool SocketConnection::gone() const {
  pollfd state{.fd = descriptor_, .events = POLLRDHUP};
  return aborted_ || poll(&state, 1, 0) > 0;
}

void SocketConnection::abort() {
  aborted_ = true;
  shutdown(descriptor_, SHUT_RDWR);
}

bool SocketConnection::read_body(const std::function<bool(std::string_view)>& take) {
  if (boost::beast::iequals(request().expect, "100-continue") && !request().is_http_1_0 &&
      !write("HTTP/1.1 100 Continue\r\n\r\n")) {
    return false;
  }
  for (;;) {
    const RequestParser::Progress progress = parser_->parse_body(input_, take);
    if (progress != RequestParser::Progress::kNeedsMore) {
      input_.shrink_to_fit();
      return progress == RequestParser::Progress::kDone;
    }
    if (!wait_for([this](Completion done) { async_read(kBodyReadBytes, std::move(done)); })) {
      return false;
    }
  }
}

bool SocketConnection::write(std::string_view bytes) {
  if (wait_for([this, bytes](Completion done) { async_write(bytes, std::move(done)); }))
    return true;
  abort();
  return false;
}

void SocketConnection::async_read(std::size_t most, Completion done) {
  TransferHandler handler = [this, self = shared_from_this(), then = std::move(done)](
                                const error_code& error, std::size_t bytes) {
    input_.commit(bytes);
    then(!error && !timed_out_ && !aborted_);
  };
  const boost::asio::mutable_buffer room = input_.prepare(most);
  if (tls_) return tls_->async_read_some(room, std::move(handler));
  socket_.async_read_some(room, std::move(handler));
}

void SocketConnection::async_write(std::string_view bytes, Completion done) {
  TransferHandler handler = [this, self = shared_from_this(), then = std::move(done)](
                                const error_code& error, std::size_t) {
    then(!error && !aborted_);
  };
  const boost::asio::const_buffer buffer(bytes.data(), bytes.size());
  if (tls_) return boost::asio::async_write(*tls_, buffer, std::move(handler));
  boost::asio::async_write(socket_, buffer, std::move(handler));
}

bool SocketConnection::wait_for(const std::function<void(Completion)>& operation) {
  // If the operation throws, its promise breaks, and that ends the wait too.
  auto promise = std::make_shared<std::promise<bool>>();
  std::future<bool> result = promise->get_future();
  boost::asio::post(work_.get_executor(), [operation, shared = std::move(promise)] {
    operation([shared](bool succeeded) { shared->set_value(succeeded); });
  });
  return result.get();
}

void SocketConnection::set_deadline(std::chrono::seconds time, int directions) {
  move_to(set_.waiting);
  timed_out_ = false;
  deadline_.expires_after(time);
  deadline_.async_wait([weak = weak_from_this(), directions](const error_code& error) {
    const auto self = weak.lock();
    // The deadline may have moved while this call was queued.
    if (error || !self || self->deadline_.expiry() > LoopTimer::clock_type::now()) return;
    self->timed_out_ = true;
    shutdown(self->descriptor_, directions);
  });
}

void SocketConnection::move_to(std::list<SocketConnection*>& list) {
  if (list_ == &set_.evicted) return;
  list.splice(list.end(), *list_, place_);
  list_ = &list;
}

}  // namespace baht::server
