// A sequence as the text of a file.
#pragma once

#include "baht/core/model/experiment.h"
#include "baht/core/run/job.h"

namespace baht {

enum class FileFormat { kNotation, kOpenControls, kQasm };

/// A row for each line, in the column text. The experiment's timing is written into the steps, and
/// the rest of it is refused.
Job convert(const Experiment& experiment, FileFormat format, const Limits& limits = {});

}  // namespace baht
