// What the log and the metrics are told of one call.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "baht/server/status.h"

namespace baht::server {

struct CallRecord {
  /// One of the server's own names, such as "Coupling", and never a caller's text.
  std::string_view method;
  /// The address that the call came from.
  std::string peer;
  /// The name of the caller's token or certificate, if any.
  std::string caller;
  std::uint64_t request_bytes = 0;
  /// The rows that were sent.
  std::uint64_t rows = 0;
  double seconds = 0;
  Status status;
};

}  // namespace baht::server
