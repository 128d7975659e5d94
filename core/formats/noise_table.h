// A noise spectrum as a table with a column of frequencies and one of densities.
#pragma once

#include <string>

#include "baht/core/model/noise.h"

namespace baht {

/// Reads decoded `text`. The headings may give units; without any, or without a header, they are Hz
/// and Hz²/Hz.
NoiseTable read_noise_table(const std::string& text);

}  // namespace baht
