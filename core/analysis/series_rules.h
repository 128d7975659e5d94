// What the analyses of the Magnus series refuse or warn of, whichever kernel finds the terms.
#pragma once

#include <cstdint>
#include <string>

#include "baht/core/analysis/sweep.h"
#include "baht/core/su2/radius.h"

namespace baht {

/// Refuses an order, a sequence or a signal for which there is no series.
void check_series(const Setup& setup, const Signal& signal, std::uint64_t order,
                  const Limits& limits);

/// For a point that is not within the radius.
std::string divergence_warning(const Setup& setup, su2::Radius::Kind kind, double radius_s);

/// Refuses a term whose size and error together, `extent_hz`, do not fit in a double.
void check_term(long double extent_hz, std::size_t order);

/// Refuses, or warns of, an order whose propagator is uncertain by so many turns.
void check_phase(long double error_turns, std::uint64_t order, double duration_s, const Rows& rows);

}  // namespace baht
