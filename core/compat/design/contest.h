// The path and the names that version 1.0.0 had for design/multistart.h.
#pragma once

#include "baht/core/design/multistart.h"

namespace baht::design {

using Contest = Multistart;
using Dice = Random;
using Entry = ScoredSequence;

inline Job run_contest(Contest contest, const Effort& effort, const Limits& limits) {
  return run_multistart(std::move(contest), effort, limits);
}

}  // namespace baht::design
