// `baht optimize` and `baht search`: calls that stream their best so far.
#pragma once

#include "baht/cli/arguments.h"
#include "baht/cli/writer.h"

namespace baht::cli {

/// Makes the call, and writes its last complete round when it ends, when --budget runs out or on
/// Ctrl-C. A budget always allows one round.
void run_rounds(const Invocation& invocation, Format format);

}  // namespace baht::cli
