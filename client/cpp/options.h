// Which servers a client calls, and how.
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace baht::client {

/// An empty text stands for the variable named beside it. A private server takes no TLS and no
/// token: the variables are then not read, and the fields are refused.
struct Options {
  /// "HOST:PORT", "unix:PATH" or "dns:///NAME:PORT", or several with commas between them. Empty
  /// means $BAHT_SERVER, and without that a private server.
  std::string server;
  /// The private server's threads; 0 means one a core. Refused with any other server.
  unsigned threads = 0;
  /// The longest that each call may take, with all its retries. Unset means no limit.
  std::optional<std::chrono::milliseconds> timeout;
  /// How long a server may take to accept a connection.
  std::chrono::milliseconds connect_timeout = std::chrono::seconds(3);
  /// How long a call that is getting nowhere may pause between retries, in all. 0 means no retry.
  std::chrono::milliseconds patience = std::chrono::seconds(30);

  /// Use TLS. $BAHT_TLS=1 and each of the three files below turn it on too.
  bool tls = false;
  /// A PEM file of the authorities to trust in place of the system's. $BAHT_TLS_CA.
  std::string tls_ca;
  /// PEM files that identify this client. $BAHT_CLIENT_CERT and $BAHT_CLIENT_KEY.
  std::string client_cert;
  std::string client_key;
  /// A bearer token, or else a file that holds one. $BAHT_TOKEN and $BAHT_TOKEN_FILE.
  std::string token;
  std::string token_file;
};

/// The addresses that `options` lead to, or an empty text if they lead to a private server.
std::string server_address(const Options& options);

}  // namespace baht::client
