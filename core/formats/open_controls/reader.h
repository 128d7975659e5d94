// Reads the segments of a driven control from the CSV or JSON of Q-CTRL Open Controls.
// DrivenControl.export_to_file in qctrl/open-controls defines the format, and docs/files.md says
// what is read.
#pragma once

#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// Whether decoded `text` is a JSON object, or has the header of the CSV.
bool is_open_controls(std::string_view text);

Sequence read_open_controls(std::string_view text, const Limits& limits = {});

}  // namespace baht
