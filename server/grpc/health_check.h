// What baht-server --health-check does, for an image that has no other gRPC client.
#pragma once

#include "baht/server/server.h"

namespace baht::server {

/// Asks the health service of the server on this machine that `options` describe. Throws
/// std::runtime_error, with the reason, unless it is serving.
void check_health(const ServerOptions& options);

}  // namespace baht::server
