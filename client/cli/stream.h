// The commands that write rows as they arrive, and may plot them.
#pragma once

#include "baht/cli/arguments.h"
#include "baht/cli/writer.h"

namespace baht::cli {

void run_stream(const Invocation& invocation, Format format);

}  // namespace baht::cli
