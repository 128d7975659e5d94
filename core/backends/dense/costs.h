// Rough times of what is built for a spin system, before or beside the propagation.
#pragma once

#include "baht/core/compile/compiled_experiment.h"

namespace baht::dense {

/// What a job takes once: the operators, the gates, the state, and the ideal pulses that stay in
/// the cache.
double start_seconds(const CompiledExperiment& compiled);

/// Building one turn's rotation, which diagonalises a matrix for each spin.
double rotation_seconds(const System& system);

/// Bounds on a program's ideal pulses.
struct TurnCounts {
  /// In all loop bodies.
  double operations = 0;
  /// In the distinct rows of turns that follow each other.
  double distinct = 0;
  /// Whether all the rows fit in the cache, so that only the first point builds them.
  bool cached = true;
};

TurnCounts count_turns(const CompiledExperiment& compiled);

}  // namespace baht::dense
