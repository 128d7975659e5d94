// `baht paper`: the results of "Beyond Average Hamiltonian Theory for Quantum Sensing" (Oon et
// al.), recomputed through the public API.
#pragma once

#include "baht/cli/arguments.h"

namespace baht::cli {

/// Writes Figures 1 to 4 and the supplement's check into the folder --out, which is made if need
/// be, as CSV and as plots. Prints a summary.
///
/// Throws InvalidInput if the folder cannot be written, and std::runtime_error if the check fails.
void run_paper(const Invocation& invocation);

}  // namespace baht::cli
