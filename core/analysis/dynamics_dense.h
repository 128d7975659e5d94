// The dynamics of any system but one bare spin ½.
#pragma once

#include <memory>

#include "baht/core/analysis/dynamics.h"
#include "baht/core/analysis/sweep.h"

namespace baht {

/// The computation and its costs. A state that is not positive is refused at the first point.
Analysis dense_dynamics(const std::shared_ptr<const Setup>& setup, const DynamicsOptions& options);

/// The spread of the energies that the sequence can connect, which no tone exceeds. This builds the
/// system's operators, so it is not for planning.
double fastest_tone_hz(const Setup& setup, const Point& point, const std::stop_token& stop);

}  // namespace baht
