// Carries out one command.
#pragma once

#include "baht/cli/arguments.h"

namespace baht::cli {

/// Makes the call and writes its result as it arrives. Throws InvalidInput for refused input,
/// whether this program or the server refuses it.
void run(Invocation invocation);

}  // namespace baht::cli
