// `baht score`: many sequences in one call.
#pragma once

#include "baht/cli/request.h"

namespace baht::cli {

/// Adds the candidates to a ScoreRequest, makes the call and writes a row for each. Throws
/// InvalidInput, after writing the rows, if every candidate was refused.
void run_batch(const Invocation& invocation, Request& request, Format format);

}  // namespace baht::cli
