#include "baht/core/backends/magnus.h"

#include <limits>
#include <numbers>

#include "baht/core/base/error.h"

namespace baht {

void check_term(long double extent_hz, std::size_t order) {
  if (extent_hz < std::numeric_limits<double>::max()) return;
  refuse(
      "order {} is too large for a double here, since the series diverges so fast; lower the "
      "order, the detuning or the duration",
      order);
}

bool check_phase(long double error_turns, std::uint64_t order, double duration_s) {
  constexpr double kPhaseToMention = 1e-7;
  constexpr double kPhaseToRefuse = 1e-3;
  const long double error = 2 * std::numbers::pi * error_turns;
  if (!(error < kPhaseToRefuse)) {
    refuse(
        "order {} has a phase that is lost to rounding at a duration of {:g} s; lower the order or "
        "the duration",
        order, duration_s);
  }
  return error > kPhaseToMention;
}

}  // namespace baht
