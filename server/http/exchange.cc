#include "baht/server/http/exchange.h"

#include <fmt/core.h>

#include <map>

#include "baht/server/http/json_writer.h"

namespace baht::server {
namespace {

constexpr std::string_view kFixedHeaders =
    "Content-Security-Policy: default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; "
    "base-uri 'none'; form-action 'self'\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Referrer-Policy: same-origin\r\n"
    "Cache-Control: no-store\r\n";

int http_code(Code code) {
  switch (code) {
    case Code::kOk:
      return 200;
    case Code::kInvalidArgument:
      return 400;
    case Code::kUnauthenticated:
      return 401;
    case Code::kPermissionDenied:
      return 403;
    case Code::kNotFound:
      return 404;
    case Code::kUnimplemented:
      return 405;
    case Code::kResourceExhausted:
      return 429;
    case Code::kCancelled:
      return 499;
    case Code::kInternal:
      return 500;
    case Code::kUnavailable:
      return 503;
    case Code::kDeadlineExceeded:
      return 504;
  }
  return 500;
}

std::string_view reason_phrase(int code) {
  static const std::map<int, std::string_view> kPhrases = {{200, "OK"},
                                                           {400, "Bad Request"},
                                                           {401, "Unauthorized"},
                                                           {403, "Forbidden"},
                                                           {404, "Not Found"},
                                                           {405, "Method Not Allowed"},
                                                           {413, "Content Too Large"},
                                                           {415, "Unsupported Media Type"},
                                                           {429, "Too Many Requests"},
                                                           {500, "Internal Server Error"},
                                                           {503, "Service Unavailable"}};
  const auto phrase = kPhrases.find(code);
  return phrase == kPhrases.end() ? "Error" : phrase->second;
}

}  // namespace

// A proxy might see another end to a chunked body, so no request may follow one.
HttpExchange::HttpExchange(HttpConnection& connection, bool may_keep_alive)
    : connection_(connection),
      request_(connection.request()),
      keep_alive_(may_keep_alive && request_.keep_alive && request_.transfer_encoding.empty()),
      body_is_unread_(request_.has_body()) {}

bool HttpExchange::read_body(const std::function<bool(std::string_view)>& take) {
  if (body_is_unread_) body_is_unread_ = !connection_.read_body(take);
  return !body_is_unread_;
}

void HttpExchange::add_header(std::string_view name, std::string_view value) {
  headers_ += fmt::format("{}: {}\r\n", name, value);
}

// Some proxies still speak HTTP/1.0, which has no chunks.
bool HttpExchange::is_chunked() const { return !length_ && !request_.is_http_1_0; }

void HttpExchange::start(int code, std::string_view type, std::optional<std::size_t> length) {
  started_ = true;
  length_ = length;
  keep_alive_ = keep_alive_ && !body_is_unread_ && !connection_.has_unread();
  if (keep_alive_) {
    add_header("Keep-Alive", fmt::format("timeout={}", HttpConnection::kTimeout.count()));
  }
  add_header("Connection", keep_alive_ ? "keep-alive" : "close");
  add_header("Content-Type", type);
  if (length) add_header("Content-Length", std::to_string(*length));
  if (is_chunked()) add_header("Transfer-Encoding", "chunked");
  unsent_ =
      fmt::format("HTTP/1.1 {} {}\r\n{}{}\r\n", code, reason_phrase(code), headers_, kFixedHeaders);
}

void HttpExchange::append(std::string_view bytes) {
  if (is_chunked()) unsent_ += fmt::format("{:x}\r\n", bytes.size());
  if (request_.method != "HEAD") unsent_ += bytes;
  if (is_chunked()) unsent_ += "\r\n";
}

bool HttpExchange::send(std::string_view bytes) {
  append(bytes);
  const bool sent = unsent_.empty() || connection_.write(unsent_);
  unsent_.clear();
  return sent;
}

// An empty chunk ends a stream.
bool HttpExchange::finish() { return finished_ = send(""); }

void HttpExchange::respond(int code, std::string_view type, std::string_view body) {
  start(code, type, body.size());
  append(body);
  finished_ = true;
}

void HttpExchange::fail(const Status& status) {
  const int code = failure_code_.value_or(http_code(status.code));
  const std::string line =
      fmt::format("{{\"error\":{{\"code\":{},\"status\":\"{}\",\"message\":{}}}}}\n", code,
                  name_of(status.code), json_string(status.message));
  if (started_) {
    // A document that has broken off can only be cut short.
    if (length_) return;
    append(line);
    append("");
    finished_ = true;
    return;
  }
  if (status.code == Code::kUnauthenticated) add_header("WWW-Authenticate", "Bearer");
  if (status.retry_after) {
    const auto seconds = std::chrono::ceil<std::chrono::seconds>(*status.retry_after);
    add_header("Retry-After", std::to_string(seconds.count()));
  }
  respond(code, kJsonType, line);
}

}  // namespace baht::server
