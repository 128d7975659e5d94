// How fast a sequence is at one point, which decides how finely and how far it must be sampled.
#pragma once

#include "baht/core/compile/compiled_experiment.h"

namespace baht {

struct Timescales {
  /// Infinite if no step counts.
  double shortest_s = 0;
  /// The fastest rate at which a control turns the spins. It is 0 with ideal pulses.
  double control_hz = 0;
};

/// Of the steps that last longer than `negligible_s`.
Timescales timescales(const Program& program, const Point& point, double negligible_s);

/// The band of the propagator's rotation as a function of the angle error: all the turns of the
/// drives, each times the spread of the operator that it turns about. `sz_spread` is that of S.
double drive_band(const CompiledExperiment& compiled, Point point, double sz_spread);

}  // namespace baht
