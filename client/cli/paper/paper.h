// `baht paper`: the results of "Beyond Average Hamiltonian Theory for Quantum Sensing" (Oon et
// al.), recomputed through the public API.
#pragma once

#include <filesystem>
#include <string_view>

#include "baht/client/client.h"

namespace baht::cli {

/// Writes Figures 1 to 4 and the supplement's check into the folder `out`, which is made if need
/// be, as CSV and as plots in `image_format` ("png", "svg" or "pdf"). Prints a summary.
///
/// Throws InvalidInput if `out` cannot be written, and std::runtime_error if the check fails.
void run_paper(const client::Client& client, const std::filesystem::path& out,
               std::string_view image_format);

}  // namespace baht::cli
