// The probe of any system but one bare spin ½.
#pragma once

#include <memory>

#include "baht/core/analysis/probe.h"

namespace baht {

/// The signal is the system's. A matrix that is no state of it is refused by the first `read`.
std::unique_ptr<const Probe> make_dense_probe(std::shared_ptr<const Setup> setup,
                                              const Fringe& fringe);

}  // namespace baht
