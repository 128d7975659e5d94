#include "baht/server/status.h"

#include <new>
#include <string>

#include "baht/core/model/error.h"
#include "baht/server/log.h"

namespace baht::server {
namespace {

// Percent-encoding can triple a message, and clients accept 8 KiB of metadata.
constexpr std::size_t kMostMessageBytes = 2000;

std::string deliverable(const char* message) {
  const std::string quoted = quote(message, kMostMessageBytes);
  return quoted.substr(1, quoted.size() - 2);
}

}  // namespace

grpc::Status status_of(const std::function<void()>& work) {
  try {
    work();
    return grpc::Status::OK;
  } catch (const InputError& error) {
    return {grpc::StatusCode::INVALID_ARGUMENT, deliverable(error.what())};
  } catch (const Stopped& error) {
    return {grpc::StatusCode::CANCELLED, error.what()};
  } catch (const std::bad_alloc&) {
    log(Level::kError, "a call ran out of memory");
    return {grpc::StatusCode::RESOURCE_EXHAUSTED, "the server ran out of memory"};
  } catch (const std::exception& error) {
    const std::string message = "internal error: " + deliverable(error.what());
    log(Level::kError, message);
    return {grpc::StatusCode::INTERNAL, message};
  }
}

}  // namespace baht::server
