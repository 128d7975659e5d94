// Parses one HTTP request with Boost.Beast, from bytes that come in pieces.
#pragma once

#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/basic_parser.hpp>
#include <functional>
#include <string_view>

#include "baht/server/http/request.h"

namespace baht::server {

/// It keeps only the headers that HttpRequest has, so many small ones take no memory.
class RequestParser final : private boost::beast::http::basic_parser<true> {
 public:
  enum class Progress { kNeedsMore, kDone, kFailed };

  RequestParser();

  const HttpRequest& request() const { return request_; }
  bool has_started() const { return got_some(); }

  /// Each consumes what it can of `input`. A head that fails has its reason in the request.
  Progress parse_head(boost::beast::flat_buffer& input);
  /// Fails if `take` returns false.
  Progress parse_body(boost::beast::flat_buffer& input,
                      const std::function<bool(std::string_view)>& take);

  /// For a head of which no more will come.
  void break_off();

 private:
  using BeastError = boost::beast::error_code;
  using BeastText = boost::beast::string_view;

  void on_request_impl(boost::beast::http::verb, BeastText method, BeastText target, int version,
                       BeastError&) override;
  void on_field_impl(boost::beast::http::field, BeastText name, BeastText value,
                     BeastError&) override;
  std::size_t on_body_impl(BeastText piece, BeastError& error) override;
  std::size_t on_chunk_body_impl(std::uint64_t, BeastText piece, BeastError& error) override {
    return on_body_impl(piece, error);
  }
  void on_response_impl(int, BeastText, int, BeastError&) override {}
  void on_header_impl(BeastError&) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>&, BeastError&) override {}
  void on_chunk_header_impl(std::uint64_t, BeastText, BeastError&) override {}
  void on_finish_impl(BeastError&) override {}

  HttpRequest request_;
  std::size_t head_bytes_ = 0;
  const std::function<bool(std::string_view)>* take_ = nullptr;
};

}  // namespace baht::server
