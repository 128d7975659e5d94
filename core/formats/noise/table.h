// Reads a noise spectrum from a table with a column of frequencies and one of densities. The format
// is baht's own, and "Noise tables" in docs/files.md is its specification.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "baht/core/model/noise.h"

namespace baht {

/// Reads decoded `text`. The headings may give units; without any, or without a header, they are Hz
/// and Hz²/Hz. It adds to `notes` how any other unit was converted.
NoiseTable read_noise_table(const std::string& text, std::optional<double> gamma_hz_per_t,
                            std::vector<std::string>& notes);

}  // namespace baht
