#include "baht/server/http/beast/request_parser.h"

#include <fmt/core.h>

#include <charconv>
#include <limits>
#include <utility>

#include "baht/server/http/connection.h"

namespace baht::server {
namespace {

using ParseError = boost::beast::http::error;

constexpr std::size_t kMostHeadBytes = 64 << 10;

constexpr std::pair<const char*, std::string HttpRequest::*> kKeptHeaders[] = {
    {"Accept", &HttpRequest::accept},
    {"Authorization", &HttpRequest::authorization},
    {"Content-Encoding", &HttpRequest::content_encoding},
    {"Content-Type", &HttpRequest::content_type},
    {"Expect", &HttpRequest::expect},
    {"Host", &HttpRequest::host},
    {"Origin", &HttpRequest::origin},
    {"Sec-Fetch-Site", &HttpRequest::sec_fetch_site},
    {"Transfer-Encoding", &HttpRequest::transfer_encoding}};

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const bool is_escape =
        text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(&text[i + 1], &text[i + 2] + 1, byte, 16).ptr == &text[i + 2] + 1;
    decoded += is_escape ? static_cast<char>(byte) : text[i];
    if (is_escape) i += 2;
  }
  return decoded;
}

std::string describe_fault(const boost::beast::error_code& error) {
  if (error == ParseError::header_limit) {
    return fmt::format("the request's headers are past the limit of {} bytes", kMostHeadBytes);
  }
  if (error == ParseError::bad_content_length || error == ParseError::bad_transfer_encoding) {
    return "the request needs either a Content-Length that is a number of bytes, or one "
           "Transfer-Encoding";
  }
  return "the request cannot be read as HTTP/1.1: " + error.message();
}

}  // namespace

RequestParser::RequestParser() {
  header_limit(kMostHeadBytes);
  // Whoever takes the body bounds it.
  body_limit(std::numeric_limits<std::uint64_t>::max());
}

RequestParser::Progress RequestParser::parse_head(boost::beast::flat_buffer& input) {
  BeastError error;
  const std::size_t used = put(boost::asio::const_buffer(input.data()), error);
  input.consume(used);
  head_bytes_ += used;
  // Beast's own limit leaves out the lines that it has consumed in earlier calls.
  const bool needs_more = error == ParseError::need_more;
  if (head_bytes_ + (needs_more ? input.size() : 0) > kMostHeadBytes) {
    error = ParseError::header_limit;
  } else if (needs_more) {
    return Progress::kNeedsMore;
  }
  if (error) {
    request_.fault = describe_fault(error);
    return Progress::kFailed;
  }
  request_.keep_alive = keep_alive() && !request_.is_http_1_0;
  request_.content_length = content_length().value_or(0);
  if (chunked() && request_.transfer_encoding.empty()) request_.transfer_encoding = "chunked";
  return Progress::kDone;
}

RequestParser::Progress RequestParser::parse_body(
    boost::beast::flat_buffer& input, const std::function<bool(std::string_view)>& take) {
  take_ = &take;
  BeastError error;
  while (!is_done() && !error && input.size() > 0) {
    input.consume(put(boost::asio::const_buffer(input.data()), error));
  }
  if (is_done()) return Progress::kDone;
  // What is left over is the start of a chunk's header, or of the trailers.
  const bool is_sound = !error || error == ParseError::need_more;
  return is_sound && input.size() <= kMostHeadBytes ? Progress::kNeedsMore : Progress::kFailed;
}

void RequestParser::break_off() {
  request_.fault = fmt::format("the request's headers broke off, or took more than {} s",
                               HttpConnection::kTimeout.count());
}

void RequestParser::on_request_impl(boost::beast::http::verb, BeastText method, BeastText target,
                                    int version, BeastError&) {
  std::string_view url(target.data(), target.size());
  url = url.substr(0, url.find('#'));
  request_.method.assign(method.data(), method.size());
  request_.path = percent_decoded(url.substr(0, url.find('?')));
  request_.has_query = url.find('?') != url.npos;
  request_.is_http_1_0 = version == 10;
}

void RequestParser::on_field_impl(boost::beast::http::field, BeastText name, BeastText value,
                                  BeastError&) {
  // A trailer comes after the request has been checked, and must not change it.
  if (is_header_done()) return;
  for (const auto& [kept, member] : kKeptHeaders) {
    if (boost::beast::iequals(name, kept) && (request_.*member).empty()) {
      (request_.*member).assign(value.data(), value.size());
    }
  }
}

std::size_t RequestParser::on_body_impl(BeastText piece, BeastError& error) {
  if (!(*take_)({piece.data(), piece.size()})) error = ParseError::body_limit;
  return piece.size();
}

}  // namespace baht::server
