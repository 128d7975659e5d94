// A state as people type it.
#pragma once

#include <string_view>

#include "baht/core/model/state.h"

namespace baht {

/// Reads an axis ("+x", "-z"), "mixed", polar angle and azimuth in degrees ("60@45"), or a Bloch
/// vector ("0.6,0,0.8").
State read_state(std::string_view text);

}  // namespace baht
