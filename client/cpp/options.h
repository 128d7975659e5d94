// Which servers a client calls, and how.
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace baht::client {

/// A field that is empty or unset stands for the variable named beside it. A private server takes
/// no TLS and no token: their variables are then not read, and the fields are refused.
struct Options {
  /// "HOST:PORT", "unix:PATH" or "dns:///NAME:PORT", or several with commas between them. Empty
  /// means $BAHT_SERVER, and without that a private server.
  std::string server;
  /// The private server's threads; 0 means one a core. Refused with any other server.
  unsigned threads = 0;
  /// The longest that each call may take, with all its retries. $BAHT_TIMEOUT, or no limit.
  std::optional<std::chrono::milliseconds> timeout;
  /// How long a call that is getting nowhere may pause between retries, in all. 0 means no retry.
  /// $BAHT_PATIENCE, or 30 s.
  std::optional<std::chrono::milliseconds> patience;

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

}  // namespace baht::client
