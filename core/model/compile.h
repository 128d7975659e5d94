// From a sequence as written to the program that the kernels run.
#pragma once

#include "baht/core/model/drives.h"

namespace baht {

/// Validates the sequence and the signal, and applies the rules for intervals, signs and spacing.
/// `dimension` is the system's.
Program compile(const Experiment& experiment, const Drives& drives, std::size_t dimension,
                const Limits& limits);

/// The signal's sign during each of `steps`: delays, pulses and z rotations in normal form.
std::vector<int> signs_of(const Sequence& steps, const Signal& signal);

}  // namespace baht
