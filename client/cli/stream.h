// The commands that write rows as they arrive, and may plot them.
#pragma once

#include "baht/cli/options/arguments.h"

namespace baht::cli {

/// What a command does unless it has a `run` of its own.
void stream_rows(const Invocation& invocation);

}  // namespace baht::cli
