// The signal's sign in each interval of a compiled cycle.
#pragma once

#include "baht/core/compile/program.h"

namespace baht {

void validate(const Signal& signal);

/// `signal`, or the signs that a table of frames holds. Those say where a square wave flips, which
/// the frames alone cannot, so a sine has no use for them. Refuses a signal that they contradict.
Signal with_signs_of_frames(const Signal& signal, const Sequence& steps);

/// Whether a table of frames holds signs, although no signal is asked for.
bool has_unasked_signs(const Experiment& experiment);

/// For an analysis that has no square wave, and so no use for a table's signs.
Experiment without_signs(Experiment experiment);

/// Makes a square wave start at −1. Refuses a program with no interval.
void start_negative(Program& program);

/// Gives each interval of an unfolded cycle its sign, and each pulse 0.
void apply_signs(Program& program, const std::vector<int>& signs);

}  // namespace baht
