#include "baht/core/analysis/series_rules.h"

#include <algorithm>

#include "baht/core/analysis/verdict.h"
#include "baht/core/base/error.h"

namespace baht {

void check_series(const CompiledExperiment& compiled, const Backend& backend, const Signal& signal,
                  std::uint64_t order, const Limits& limits) {
  const std::uint64_t most = std::min(backend.most_order().value_or(limits.order), limits.order);
  if (order < 1 || order > most) {
    refuse("order is {}, but it must be from 1 to the limit of {}{}", order, most,
           most < limits.order ? " with a system" : "");
  }
  compiled.require_unfoldable(limits);
  if (signal.specified() && !compiled.grid().given(Parameter::kEpsilon)) {
    refuse("signal is given without epsilon_hz, so it has no size; give both, or neither");
  }
}

std::string divergence_warning(const CompiledExperiment& compiled, const Divergence& divergence) {
  const auto [kind, radius_s] = divergence;
  const std::string reach =
      compiled.grid().points() == 1
          ? " past a duration of " + radius_text(radius_s, has_timed_pulses(compiled.program()))
          : " at some of these points";
  if (kind != Radius::kExact) return "warning: the Magnus series is not known to converge" + reach;
  return "warning: the Magnus series diverges" + reach + ", so adding orders makes it worse";
}

}  // namespace baht
