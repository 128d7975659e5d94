// An experiment at one point, written out step by step for the oracles.
#pragma once

#include <array>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht::oracle {

using Vector = std::array<long double, 3>;

/// exp(−2πi·(control + seconds·(Δ·field + ε·signal))·S), where the control is in turns.
struct Event {
  long double turns = 0;
  /// The control's axis: z, or the one at this phase.
  double phase_deg = 0;
  bool about_z = false;
  long double seconds = 0;
  Vector field{0, 0, 1};
  Vector signal{};
};

std::vector<Event> timeline(const Experiment& experiment);

long double duration(const std::vector<Event>& events);

}  // namespace baht::oracle
