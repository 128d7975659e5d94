// The catalogue as a table.
#pragma once

#include "baht/core/run/job.h"

namespace baht {

/// A row for each named sequence or family. Columns: name, pulses, description, notation.
Job sequences();

}  // namespace baht
