// `baht score`: many sequences in one call.
#pragma once

#include "baht/cli/arguments.h"
#include "baht/cli/writer.h"

namespace baht::cli {

/// Writes a row for each. Throws InvalidInput, after writing the rows, if every candidate was
/// refused.
void run_batch(const Invocation& invocation, Format format);

}  // namespace baht::cli
