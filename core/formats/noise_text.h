// A noise spectrum as people type it, or save it from an instrument.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/model/noise.h"

namespace baht {

/// Reads "white:DENSITY", "lorentzian:RMS,CORRELATION" or
/// "power-law:DENSITY,REFERENCE,EXPONENT,LOW[,HIGH]". Densities are plain numbers, in Hz²/Hz.
Noise read_noise(std::string_view text);

/// Reads a table from a file's bytes. Refusals call the file `name`. A magnetic field is converted
/// with the electron's gyromagnetic ratio.
NoiseTable read_noise_file(std::string_view bytes, std::string_view name);

/// The same with another ratio, which is refused unless the table is of a field. It adds to `notes`
/// how the table was converted.
NoiseTable read_noise_file(std::string_view bytes, std::string_view name,
                           std::optional<double> gamma_hz_per_t, std::vector<std::string>& notes);

}  // namespace baht
