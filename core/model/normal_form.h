// Rewrites a sequence so that the ways of writing one thing become one.
#pragma once

#include "baht/core/model/sequence.h"

namespace baht {

/// The same sequence without zero delays and zero angles, with neighbouring delays joined, and with
/// groups of one pass, or of delays alone, opened. It may be empty.
Sequence normal_form(const Sequence& sequence);

/// The segment, or the delay that it is if it drives nothing.
Step delay_if_idle(const Segment& segment);

/// The number of steps that one pass runs.
double unfolded_size(const Sequence& sequence);

/// The same steps with every group written out.
Sequence unfolded(const Sequence& sequence);

/// Whether any delay is a multiple of tau.
bool uses_tau(const Sequence& sequence);

}  // namespace baht
