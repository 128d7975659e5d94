// Recognises the samples of a waveform generator's I and Q channels. There is no standard: they
// come as columns of text, or as an array in the .npy format that numpy.lib.format defines.
#pragma once

#include <string_view>

namespace baht {

bool is_numpy_array(std::string_view bytes);

/// Whether decoded `text` is a table of numbers with the headings I and Q.
bool is_iq_table(std::string_view text);

/// Whether decoded `text` opens with many rows of two numbers, too many for a frame matrix.
bool is_two_bare_columns(std::string_view text);

}  // namespace baht
