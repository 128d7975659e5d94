// From a sequence as written to the program that the kernels run.
#pragma once

#include "baht/core/compile/drives.h"

namespace baht {

/// Validates the sequence and the signal, and applies the rules for intervals, signs and spacing.
/// `dimension` is the system's.
Program compile(const Experiment& experiment, const Drives& drives, std::size_t dimension,
                const Limits& limits);

/// An element and the signal's sign for each step.
struct FlatProgram {
  std::vector<Element> elements;
  std::vector<int> signs;
};

/// Of a sequence of delays, pulses and z rotations in normal form. Each pulse is an Evolution with
/// a width, which an infinite Rabi frequency makes 0.
FlatProgram compile_flat(const Experiment& experiment);

}  // namespace baht
