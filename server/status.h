// The one place where exceptions become statuses.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace baht::server {

/// The canonical status codes that this server gives, with their canonical numbers.
enum class Code {
  kOk = 0,
  kCancelled = 1,
  kInvalidArgument = 3,
  kDeadlineExceeded = 4,
  kNotFound = 5,
  kPermissionDenied = 7,
  kResourceExhausted = 8,
  kUnimplemented = 12,
  kInternal = 13,
  kUnavailable = 14,
  kUnauthenticated = 16,
};

/// Such as "INVALID_ARGUMENT".
std::string_view name_of(Code code);

struct Status {
  Code code = Code::kOk;
  /// One line of valid UTF-8, short enough for gRPC to deliver.
  std::string message;
  /// When to ask a busy server again.
  std::optional<std::chrono::milliseconds> retry_after;
};

inline Status stopping_status() { return {Code::kUnavailable, "the server is stopping"}; }

/// Runs `work` and says how it ended.
Status status_of(const std::function<void()>& work);

}  // namespace baht::server
