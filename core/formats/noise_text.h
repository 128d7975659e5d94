// A noise spectrum as people type it, or save it from an instrument.
#pragma once

#include <string_view>

#include "baht/core/model/noise.h"

namespace baht {

/// Reads "white:DENSITY", "lorentzian:RMS,CORRELATION" or
/// "power-law:DENSITY,REFERENCE,EXPONENT,LOW[,HIGH]". Densities are plain numbers, in Hz²/Hz.
Noise read_noise(std::string_view text);

/// Reads a table from a file's bytes. Refusals call the file `name`.
NoiseTable read_noise_file(std::string_view bytes, std::string_view name);

}  // namespace baht
