// The server's log, on stderr. Only log.cc includes spdlog, which is slow to compile.
#pragma once

#include <string_view>

namespace baht::server {

enum class Level { kDebug, kInfo, kWarning, kError };

/// Sets the least level that is written, which is otherwise kWarning, and sends what gRPC and
/// protobuf have to say to the same log.
void start_log(Level least);

void log(Level level, std::string_view message);

}  // namespace baht::server
