#include "baht/server/status.h"

#include <new>

#include "baht/core/base/error.h"
#include "baht/server/admission/admission.h"
#include "baht/server/auth/access.h"
#include "baht/server/telemetry/log.h"

namespace baht::server {
namespace {

// Percent-encoding can triple a message, and clients accept 8 KiB of metadata.
constexpr std::size_t kMostMessageBytes = 2000;

std::string deliverable(const char* message) { return one_line(message, kMostMessageBytes); }

}  // namespace

std::string_view name_of(Code code) {
  switch (code) {
    case Code::kOk:
      return "OK";
    case Code::kCancelled:
      return "CANCELLED";
    case Code::kInvalidArgument:
      return "INVALID_ARGUMENT";
    case Code::kDeadlineExceeded:
      return "DEADLINE_EXCEEDED";
    case Code::kNotFound:
      return "NOT_FOUND";
    case Code::kPermissionDenied:
      return "PERMISSION_DENIED";
    case Code::kUnimplemented:
      return "UNIMPLEMENTED";
    case Code::kResourceExhausted:
      return "RESOURCE_EXHAUSTED";
    case Code::kInternal:
      return "INTERNAL";
    case Code::kUnavailable:
      return "UNAVAILABLE";
    case Code::kUnauthenticated:
      return "UNAUTHENTICATED";
  }
  return "UNKNOWN";
}

Status status_of(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const InvalidInput& error) {
    return {Code::kInvalidArgument, deliverable(error.what())};
  } catch (const Unauthenticated& error) {
    return {Code::kUnauthenticated, error.what()};
  } catch (const Busy& error) {
    return {Code::kResourceExhausted, deliverable(error.what()), error.retry_after()};
  } catch (const Stopped& error) {
    return {Code::kCancelled, error.what()};
  } catch (const std::bad_alloc&) {
    log(LogLevel::kError, "a call ran out of memory");
    return {Code::kResourceExhausted, "the server ran out of memory"};
  } catch (const std::exception& error) {
    const std::string message = "internal error: " + deliverable(error.what());
    log(LogLevel::kError, message);
    return {Code::kInternal, message};
  }
}

}  // namespace baht::server
