#include "baht/core/analysis/series_rules.h"

#include <algorithm>
#include <limits>
#include <numbers>

#include "baht/core/analysis/verdict.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {

constexpr double kPhaseToMention = 1e-7;
constexpr double kPhaseToRefuse = 1e-3;

}  // namespace

void check_series(const Setup& setup, const Signal& signal, std::uint64_t order,
                  const Limits& limits) {
  const bool lower = !is_bare_spin_half(setup.system()) && Limits::kSystemOrder < limits.order;
  const std::uint64_t most = lower ? Limits::kSystemOrder : limits.order;
  if (order < 1 || order > most) {
    refuse("order is {}, but it must be from 1 to the limit of {}{}", order, most,
           lower ? " with a system" : "");
  }
  setup.require_unfoldable(limits);
  if (signal.specified() && !setup.grid().given(Parameter::kEpsilon)) {
    refuse("signal is given without epsilon_hz, so it has no size; give both, or neither");
  }
}

std::string divergence_warning(const Setup& setup, su2::Radius::Kind kind, double radius_s) {
  const std::string reach =
      setup.grid().points() == 1
          ? " past a duration of " + radius_text(radius_s, has_timed_pulses(setup.program()))
          : " at some of these points";
  if (kind != su2::Radius::kExact)
    return "warning: the Magnus series is not known to converge" + reach;
  return "warning: the Magnus series diverges" + reach + ", so adding orders makes it worse";
}

void check_term(long double extent_hz, std::size_t order) {
  if (extent_hz < std::numeric_limits<double>::max()) return;
  refuse(
      "order {} is too large for a double here, since the series diverges so fast; lower the "
      "order, the detuning or the duration",
      order);
}

void check_phase(long double error_turns, std::uint64_t order, double duration_s,
                 const Rows& rows) {
  const long double error = 2 * std::numbers::pi * error_turns;
  if (!(error < kPhaseToRefuse)) {
    refuse(
        "order {} has a phase that is lost to rounding at a duration of {:g} s; lower the order or "
        "the duration",
        order, duration_s);
  }
  if (error > kPhaseToMention) {
    rows.note(fmt::format(
        "warning: at order {} the phase is so large that results have only 3 to 7 good digits",
        order));
  }
}

}  // namespace baht
