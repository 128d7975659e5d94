// One HTTP request and its response, and whether their connection can carry another.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "baht/server/http/connection.h"
#include "baht/server/status.h"

namespace baht::server {

inline constexpr std::string_view kJsonType = "application/json";
inline constexpr std::string_view kLinesType = "application/x-ndjson";

class HttpExchange {
 public:
  /// Unless `may_keep_alive`, the connection ends with this response.
  HttpExchange(HttpConnection& connection, bool may_keep_alive);

  HttpConnection& connection() const { return connection_; }
  const HttpRequest& request() const { return request_; }

  /// Hands the body to `take`, piece by piece while that returns true. False unless all of it came.
  bool read_body(const std::function<bool(std::string_view)>& take);

  /// These two come before `start`.
  void add_header(std::string_view name, std::string_view value);
  /// Gives `fail` a more telling code than its status has.
  void set_failure_code(int code) { failure_code_ = code; }

  /// A long response is one `start`, any number of `send`s and one `finish`, which wait for the
  /// client and return false if it is gone. With no `length` it is a stream. Its head leaves with
  /// its first bytes.
  void start(int code, std::string_view type, std::optional<std::size_t> length);
  bool started() const { return started_; }
  bool send(std::string_view bytes);
  bool finish();

  /// A whole response. Like `fail` it does not wait, and leaves its bytes to `ending`.
  void respond(int code, std::string_view type, std::string_view body);
  /// Responds with an error, or ends a stream with one.
  void fail(const Status& status);

  /// What the listener is to do once the handler has returned.
  HttpEnding ending() && { return {std::move(unsent_), finished_ && keep_alive_}; }

 private:
  bool is_chunked() const;
  void append(std::string_view bytes);

  HttpConnection& connection_;
  const HttpRequest& request_;
  bool keep_alive_;
  bool body_is_unread_;
  bool started_ = false;
  bool finished_ = false;
  std::optional<std::size_t> length_;
  std::optional<int> failure_code_;
  std::string headers_;
  std::string unsent_;
};

}  // namespace baht::server
