// The first Taylor coefficients of log W(λ), by multiplying truncated power series.
//
// It needs no radius, and its time grows as frames·order². Rounding grows quickly with the order,
// so it works in extended precision and stops at order 6, where it is still as accurate as the
// contour.
#pragma once

#include <stop_token>
#include <vector>

#include "baht/core/su2/term.h"

namespace baht::su2 {

/// Whether the order is low enough, and no leg is driven or repeats in a turned frame.
bool suits_power_series(const Reduction& reduction, std::size_t order);

/// The terms of orders 1 to `order`, tidied.
std::vector<Term> power_series_terms(const Reduction& reduction, std::size_t order,
                                     const std::stop_token& stop = {});

}  // namespace baht::su2
