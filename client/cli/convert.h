// `baht convert`: a sequence as the text of a file.
#pragma once

#include "baht/cli/arguments.h"

namespace baht::cli {

/// Writes nothing until the whole text has come, so that a refusal leaves an old file alone.
void run_convert(const Invocation& invocation);

}  // namespace baht::cli
