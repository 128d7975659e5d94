// One client's socket, from its handshake through its requests to its end.
#pragma once

#include <atomic>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <list>
#include <memory>
#include <optional>

#include "baht/server/http/beast/handler_threads.h"
#include "baht/server/http/beast/request_parser.h"
#include "baht/server/http/connection.h"

namespace baht::server {

// Naming the executor spares the compiler Asio's polymorphic one.
using LoopExecutor = boost::asio::io_context::executor_type;
using TcpSocket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, LoopExecutor>;
using LoopTimer = boost::asio::basic_waitable_timer<
    std::chrono::steady_clock, boost::asio::wait_traits<std::chrono::steady_clock>, LoopExecutor>;

class SocketConnection;

/// What a listener's connections share. Only the event loop touches the lists.
struct ConnectionSet {
  HttpHandler handler;
  HandlerThreads threads;
  std::optional<boost::asio::ssl::context> tls;
  /// Those with no handler running, by how long they have waited for their clients, longest first.
  std::list<SocketConnection*> waiting;
  std::list<SocketConnection*> handled;
  /// Those that were ended to make room, until their last operations have failed.
  std::list<SocketConnection*> evicted;
  std::atomic<std::size_t> count = 0;
};

/// It lives for as long as an operation or a handler is under way. It belongs to the event loop,
/// but while a handler runs, the loop touches it only when that handler asks and waits.
class SocketConnection final : public HttpConnection,
                               public std::enable_shared_from_this<SocketConnection> {
 public:
  SocketConnection(TcpSocket socket, ConnectionSet& set);
  ~SocketConnection();

  void start();
  void evict();

  const HttpRequest& request() const override { return parser_->request(); }
  const std::string& peer() const override { return peer_; }
  std::optional<std::string> certificate() const override;
  bool has_unread() const override { return input_.size() > 0; }
  bool gone() const override;
  void abort() override;
  bool read_body(const std::function<bool(std::string_view)>& take) override;
  bool write(std::string_view bytes) override;

 private:
  using Completion = std::function<void(bool succeeded)>;

  // A connection's stages, in their order.
  void shake_hands();
  void await_request();
  void read_head();
  void run_handler();
  void end_response(HttpEnding ending);
  void close();
  void discard_input();

  void async_read(std::size_t most, Completion done);
  /// `bytes` must last until `done`.
  void async_write(std::string_view bytes, Completion done);
  /// Starts an operation on the event loop, and waits for its result.
  bool wait_for(const std::function<void(Completion)>& operation);
  /// After `time`, shuts down the socket's `directions`, which fails the operation under way.
  void set_deadline(std::chrono::seconds time, int directions);
  void move_to(std::list<SocketConnection*>& list);

  ConnectionSet& set_;
  /// Keeps the loop running while a handler has the connection.
  boost::asio::executor_work_guard<LoopExecutor> work_;
  TcpSocket socket_;
  /// Open until the destructor, so that other threads may poll it and shut it down.
  const int descriptor_;
  const std::string peer_;
  std::optional<boost::asio::ssl::stream<TcpSocket&>> tls_;
  LoopTimer deadline_;
  bool timed_out_ = false;
  std::atomic<bool> aborted_ = false;
  boost::beast::flat_buffer input_;
  std::optional<RequestParser> parser_;
  HttpEnding ending_;
  std::list<SocketConnection*>* list_;
  std::list<SocketConnection*>::iterator place_;
};

}  // namespace baht::server
