// Says by how much the pulses alone, U(0), are not the identity.
//
// Average Hamiltonian theory works in the frame of the pulses, so whatever they leave undone is in
// no Magnus term: with an error of 3% in each pulse, CPMG's terms are still all 0.
#pragma once

#include "baht/core/run/sweep.h"

namespace baht {

/// The same analysis with that note. For a sweep it gives the most among a sample of the points.
/// Without `timed`, the compiled experiment's tau only stands in for one that was not given, and no
/// time is named.
Analysis with_closure_note(std::shared_ptr<const CompiledExperiment> compiled, Analysis analysis,
                           bool timed = true);

}  // namespace baht
