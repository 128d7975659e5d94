// Recognises the shaped pulses of Bruker's TopSpin: JCAMP-DX labels, and under ##XYPOINTS= a line
// with the amplitude and the phase of each point.
#pragma once

#include <string_view>

namespace baht {

/// Whether decoded `text` is such a file.
bool is_bruker_shape(std::string_view text);

}  // namespace baht
