// A server's TLS files, checked so that a mistake is named at start-up and not at a handshake.
#pragma once

#include <optional>
#include <string>

namespace baht::server {

/// Paths of PEM files; empty where there is none.
struct TlsFiles {
  std::string certificate;
  std::string key;
  std::string client_ca;
};

/// The PEM text of each.
struct TlsPem {
  std::string certificate;
  std::string key;
  std::string client_ca;
};

/// Nothing if no file is named. Throws InvalidInput for a file that is missing or of the wrong
/// kind, and for a key that is not the certificate's.
std::optional<TlsPem> read_tls(const TlsFiles& files);

}  // namespace baht::server
