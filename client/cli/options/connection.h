// Turns the flags that say where and how to connect into a client.
#pragma once

#include "baht/cli/options/arguments.h"
#include "baht/client/client.h"

namespace baht::cli {

/// Throws InvalidInput for a wrong flag, variable or file, and client::Error if a private server
/// cannot be started.
client::Client connect(const Invocation& invocation);

/// What to tell a person about a failed call, with the flag that would help.
std::string explain(const client::Error& error);

}  // namespace baht::cli
