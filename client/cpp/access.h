// What a client needs to trust a server and to be let in.
#pragma once

#include <string>

#include "baht/client/options.h"

namespace baht::client {

struct AccessSettings {
  bool tls = false;
  /// PEM texts. No authorities means the system's.
  std::string authorities;
  std::string certificate;
  std::string key;
  /// Empty, or fit for a header.
  std::string token;
};

/// Reads the files that `options` name. Throws Error, which never shows a secret.
AccessSettings read_access(const Options& options);

}  // namespace baht::client
