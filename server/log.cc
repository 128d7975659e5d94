#include "baht/server/log.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <array>
#include <memory>

namespace baht::server {
namespace {

spdlog::level::level_enum to_spdlog(Level level) {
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

}  // namespace

void start_log(Level least) {
  logger().set_level(to_spdlog(least));
  gpr_set_log_function([](gpr_log_func_args* entry) {
    log(entry->severity == GPR_LOG_SEVERITY_ERROR ? Level::kWarning : Level::kInfo, entry->message);
  });
  // Short of a fatal error, protobuf complains of bad requests, whose callers are told.
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel level, const char*, int, const std::string& message) {
        log(level == google::protobuf::LOGLEVEL_FATAL ? Level::kError : Level::kDebug, message);
      });
}

void log(Level level, std::string_view message) {
  logger().log(to_spdlog(level), spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace baht::server
