// The flags of baht-server, and the BAHT_* variables that stand in for them.
#pragma once

#include <cstdint>
#include <optional>

#include "baht/server/log.h"
#include "baht/server/server.h"

namespace baht::server {

struct Flags {
  Options options;
  Level log_level = Level::kInfo;
  LogFormat log_format = LogFormat::kText;
  std::uint64_t drain_seconds = 25;
  bool is_private = false;
  bool health_check = false;
};

/// A flag wins over its variable, and an empty variable is unset. Returns nothing once it has
/// printed the help or the version. Throws InvalidInput.
std::optional<Flags> read_flags(int argc, const char* const* argv);

}  // namespace baht::server
