// From a sequence as written to the program that the kernels run.
#pragma once

#include "baht/core/model/drives.h"

namespace baht {

/// Validates the sequence and the signal, and applies the rules for intervals, signs and spacing.
/// `dimension` is the system's.
Program compile(const Experiment& experiment, const Drives& drives, std::size_t dimension,
                const Limits& limits);

}  // namespace baht
