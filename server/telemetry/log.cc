#include "baht/server/telemetry/log.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <array>
#include <atomic>
#include <memory>

#include "baht/core/base/error.h"
#include "baht/server/telemetry/call_record.h"

namespace baht::server {
namespace {

constexpr std::size_t kMostLoggedBytes = 4000;

std::atomic<bool> writes_json = false;

spdlog::level::level_enum to_spdlog(LogLevel level) {
  constexpr std::array kLevels = {spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                  spdlog::level::err};
  return kLevels[static_cast<std::size_t>(level)];
}

spdlog::logger& logger() {
  // Never destroyed, since gRPC's threads may log while the process exits.
  static spdlog::logger* const instance = [] {
    auto* made =
        new spdlog::logger("baht-server", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made->set_level(spdlog::level::warn);
    return made;
  }();
  return *instance;
}

void write(LogLevel level, std::string_view line) {
  logger().log(to_spdlog(level), spdlog::string_view_t(line.data(), line.size()));
}

// A JSON string. Text lines use it too, so that no value can pass for another field.
std::string literal(std::string_view text) {
  std::string result = "\"";
  for (const char c : one_line(text, kMostLoggedBytes)) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result + '"';
}

}  // namespace

std::string one_line(std::string_view text, std::size_t most) {
  const std::string quoted = quote(text, most);
  return quoted.substr(1, quoted.size() - 2);
}

void start_log(LogLevel least, LogFormat format) {
  writes_json = format == LogFormat::kJson;
  logger().set_level(to_spdlog(least));
  logger().set_pattern(writes_json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})"
                                   : "%Y-%m-%dT%H:%M:%S.%eZ %l %v",
                       spdlog::pattern_time_type::utc);
  gpr_set_log_function([](gpr_log_func_args* entry) {
    log(entry->severity == GPR_LOG_SEVERITY_ERROR ? LogLevel::kWarning : LogLevel::kInfo,
        entry->message);
  });
  // Short of a fatal error, protobuf complains of bad requests, whose callers are told.
  google::protobuf::SetLogHandler([](google::protobuf::LogLevel level, const char*, int,
                                     const std::string& message) {
    log(level == google::protobuf::LOGLEVEL_FATAL ? LogLevel::kError : LogLevel::kDebug, message);
  });
}

void log(LogLevel level, std::string_view message) {
  if (!logger().should_log(to_spdlog(level))) return;
  write(level,
        writes_json ? "\"message\":" + literal(message) : one_line(message, kMostLoggedBytes));
}

void log(const CallRecord& call) {
  if (!logger().should_log(spdlog::level::info)) return;
  const bool json = writes_json;
  std::string line;
  const auto add = [&](std::string_view key, std::string_view value) {
    if (!line.empty()) line += json ? ',' : ' ';
    line.append(json ? "\"" : "").append(key).append(json ? "\":" : "=").append(value);
  };
  const auto word = [json](std::string_view text) {
    return json ? literal(text) : std::string(text);
  };
  add("method", word(call.method));
  add("status", word(name_of(call.status.code)));
  add("caller", literal(call.caller));
  add("peer", literal(call.peer));
  add("request_bytes", std::to_string(call.request_bytes));
  add("rows", std::to_string(call.rows));
  add("duration_ms", fmt::format("{:.3f}", 1e3 * call.seconds));
  if (call.status.code != Code::kOk) add("message", literal(call.status.message));
  write(LogLevel::kInfo, line);
}

}  // namespace baht::server
