// One HTTP request and its response, and whether their connection can carry another.
//
// Responses are written here and not by the library, because that must happen while a call holds
// its ticket, and a stream's status is not known before it starts.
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

class Exchange {
 public:
  /// `reader` is null if the body is not to be read. Unless `may_stay`, the connection ends here.
  Exchange(HttpConnection& connection, const httplib::Request& request,
           const httplib::ContentReader* reader, bool may_stay);

  HttpConnection& connection() const { return connection_; }
  const httplib::Request& request() const { return request_; }

  bool has_unread_body() const { return body_is_unread_; }
  /// Hands the body to `take`, piece by piece while that returns true. False unless all of it came.
  bool read_body(const std::function<bool(std::string_view)>& take);

  /// These two come before `start`.
  void add_header(std::string_view name, std::string_view value);
  /// Gives `fail` a more telling code than its status has.
  void set_failure_code(int code) { failure_code_ = code; }

  /// A response is one `start`, any number of `send`s and one `finish`, which return false if the
  /// client is gone. With no `length` it is a stream. Its head leaves with its first bytes.
  void start(int code, std::string_view type, std::optional<std::size_t> length);
  bool started() const { return started_; }
  bool send(std::string_view bytes);
  bool finish();

  /// All three at once.
  void respond(int code, std::string_view type, std::string_view body);
  /// Responds with an error, or ends a stream with one.
  void fail(const Status& status);

  /// Whether the next bytes on the connection are sure to be a new request.
  bool stays() const { return finished_ && stays_; }

 private:
  bool is_chunked() const;

  HttpConnection& connection_;
  const httplib::Request& request_;
  const httplib::ContentReader* reader_;
  bool stays_;
  bool body_is_unread_;
  bool started_ = false;
  bool finished_ = false;
  std::optional<std::size_t> length_;
  std::optional<int> failure_code_;
  std::string headers_;
  std::string unsent_;
};

}  // namespace baht::server
