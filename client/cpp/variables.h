// Completes a client's options from the environment.
#pragma once

#include "baht/client/options.h"

namespace baht::client {

/// `options`, with what they leave unset taken from the BAHT_* variables. An empty `server` then
/// means a private one. Throws Error for a malformed variable, or for options that clash.
Options with_variables(Options options);

}  // namespace baht::client
