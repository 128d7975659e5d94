// The head of an HTTP request, as far as this server reads it.
#pragma once

#include <cstdint>
#include <string>

namespace baht::server {

struct HttpRequest {
  /// Why the head cannot be read, or empty. The other fields then hold what came before the fault.
  std::string fault;

  std::string method;
  /// Percent-decoded, and without the query.
  std::string path;
  bool has_query = false;
  bool is_http_1_0 = false;
  /// Whether the client wants to send another request on this connection.
  bool keep_alive = false;
  std::uint64_t content_length = 0;

  /// The first value of each of these headers, or empty.
  std::string accept;
  std::string authorization;
  std::string content_encoding;
  std::string content_type;
  std::string expect;
  std::string host;
  std::string origin;
  std::string sec_fetch_site;
  std::string transfer_encoding;

  bool has_body() const { return content_length > 0 || !transfer_encoding.empty(); }
};

}  // namespace baht::server
