// Rough times of what is built for a spin system, before or beside the walk through its sequence.
#pragma once

#include "baht/core/model/setup.h"

namespace baht::dense {

/// What a job takes once: the operators, the gates, the state, and the ideal pulses that stay in
/// the cache. It is 0 for one bare spin ½.
double start_seconds(const Setup& setup);

/// Building one turn's rotation, which diagonalises a matrix for each spin.
double rotation_seconds(const System& system);

/// Bounds on a program's ideal pulses.
struct TurnCounts {
  /// In all passages.
  double operations = 0;
  /// In the distinct rows of turns that follow each other.
  double distinct = 0;
  /// Whether all the rows fit in the cache, so that only the first point builds them.
  bool cached = true;
};

TurnCounts count_turns(const Setup& setup);

}  // namespace baht::dense
