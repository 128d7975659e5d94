// An experiment at one point, written out step by step for the oracles.
#pragma once

#include <array>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht::oracle {

/// A rotation by `angle_deg`, about z or about the axis at `phase_deg`; or else a delay.
struct Event {
  double angle_deg = 0;
  double phase_deg = 0;
  bool about_z = false;
  long double seconds = 0;
  int sign = 0;
};

std::vector<Event> timeline(const Experiment& experiment);

long double duration(const std::vector<Event>& events);

}  // namespace baht::oracle
