// The same service over HTTP/1.1 with JSON, and the web page.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "baht/server/address.h"
#include "baht/server/auth/tls.h"

namespace baht::server {

class Engine;
class CallGate;

/// Serves from its construction to its destruction, before which the gate must have cancelled
/// the running calls.
class HttpGateway {
 public:
  /// `hosts` lists further names of this server, with commas between them. Throws InvalidInput for
  /// a bad one, and std::runtime_error if it cannot listen.
  HttpGateway(Address address, const std::string& hosts, const std::optional<TlsPem>& tls,
              Engine& engine, CallGate& gate);
  HttpGateway(const HttpGateway&) = delete;
  HttpGateway& operator=(const HttpGateway&) = delete;
  ~HttpGateway();

  /// Such as "http://127.0.0.1:8080", with the port that it got.
  const std::string& url() const { return url_; }

 private:
  class Router;
  std::unique_ptr<Router> router_;
  std::string url_;
};

}  // namespace baht::server
