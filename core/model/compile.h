// From a sequence as written to the program that the kernels run.
#pragma once

#include "baht/core/model/drives.h"

namespace baht {

/// Validates the sequence and the signal, and applies the rules for intervals, signs and spacing.
/// `dimension` is the system's.
Program compile(const Experiment& experiment, const Drives& drives, std::size_t dimension,
                const Limits& limits);

struct StepRole {
  /// The signal's.
  int sign = 1;
  /// What centre spacing takes from a delay, in turns of the Rabi frequency.
  double taken_turns = 0;
};

/// One for each step of a sequence of delays, pulses and z rotations in normal form.
std::vector<StepRole> roles_of(const Experiment& experiment);

}  // namespace baht
