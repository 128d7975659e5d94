// The first Taylor coefficients of log W(λ), by multiplying truncated power series.
//
// It needs no radius, and its time grows as frames·order². Rounding grows quickly with the order,
// so it works in extended precision and stops at order 6, where it is still as accurate as the
// contour.
#pragma once

#include <stop_token>
#include <vector>

#include "baht/core/backends/spin_half/magnus/coefficient.h"

namespace baht::spin_half {

/// Whether the order is low enough, and no frame is driven or repeats in a turned frame.
bool suits_power_series(const ReducedFrames& reduction, std::size_t order);

/// The terms of orders 1 to `order`, tidied.
std::vector<SeriesCoefficient> power_series_terms(const ReducedFrames& reduction, std::size_t order,
                                                  const std::stop_token& stop = {});

}  // namespace baht::spin_half
