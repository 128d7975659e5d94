// The one place where exceptions become statuses.
#pragma once

#include <grpcpp/support/status.h>

#include <functional>

namespace baht::server {

/// Runs `work` and says how it ended. The message is one line of valid UTF-8, short enough for
/// gRPC to deliver.
grpc::Status status_of(const std::function<void()>& work);

}  // namespace baht::server
