// The flags of baht-server, and the BAHT_* variables that stand in for them.
#pragma once

#include <cstdint>
#include <optional>

#include "baht/server/server.h"
#include "baht/server/telemetry/log.h"

namespace baht::server {

struct ServerFlags {
  ServerOptions options;
  LogLevel log_level = LogLevel::kInfo;
  LogFormat log_format = LogFormat::kText;
  std::uint64_t drain_seconds = 25;
  bool is_private = false;
  bool health_check = false;
};

/// A flag wins over its variable, and an empty variable is unset. Returns nothing once it has
/// printed the help or the version. Throws InvalidInput.
std::optional<ServerFlags> read_flags(int argc, const char* const* argv);

}  // namespace baht::server
