// Carries out one command.
#pragma once

#include "baht/cli/options/arguments.h"

namespace baht::cli {

/// Reads the files that the arguments name, and runs the command. Throws InvalidInput for refused
/// input, whether this program or the server refuses it.
void run(Invocation invocation);

}  // namespace baht::cli
