// Writes the cylindrical CSV of Q-CTRL Open Controls, as DrivenControl.export_to_file in
// qctrl/open-controls does.
#pragma once

#include <string>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht {

/// The lines of the file. `steps` has no groups, channels or taus. A z rotation goes into
/// the phases after it. Refuses ideal pulses, and z rotations that do not add up to whole turns.
std::vector<std::string> to_open_controls(const Sequence& steps);

}  // namespace baht
