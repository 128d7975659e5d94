// The server's log, on stderr. Only log.cc includes spdlog, which is slow to compile.
#pragma once

#include <string>
#include <string_view>

namespace baht::server {

struct CallRecord;

enum class LogLevel { kDebug, kInfo, kWarning, kError };
enum class LogFormat { kText, kJson };

/// `text` as valid UTF-8 with no control characters, cut after about `most` bytes.
std::string one_line(std::string_view text, std::size_t most);

/// Sets the least level that is written, which is otherwise kWarning, and sends what gRPC and
/// protobuf have to say to the same log. Call it before any server starts.
void start_log(LogLevel least, LogFormat format);

/// Whatever `message` holds, it becomes one line of valid UTF-8.
void log(LogLevel level, std::string_view message);

/// A call's line, at kInfo.
void log(const CallRecord& call);

}  // namespace baht::server
