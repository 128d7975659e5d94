#include "baht/core/analysis/verdict.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/units.h"

namespace baht {
namespace {

std::string on_series(const Findings& f) {
  if (f.symmetries.nested_echo) return "The frames cancel in echoes, so every Magnus term is zero.";
  if (f.symmetries.commuting) return "The frames commute, so the Magnus series stops at order 1.";
  if (f.norm_integral == 0)
    return "There is no static field or no time for it, so every Magnus term is zero.";
  if (std::isinf(f.radius_s)) return "The Magnus series converges at every duration.";
  const std::string radius = radius_text(f.radius_s, f.timed_pulses);
  const bool exact = f.radius_kind == Radius::kExact;
  if (f.radius_kind == Radius::kEstimate && !f.within_pi_bound()) {
    return fmt::format(
        "The Magnus series appears to {} a duration of about {}, though that is an estimate.",
        f.converges() ? "converge up to" : "diverge past", radius);
  }
  if (f.converges()) {
    return fmt::format("The Magnus series converges{}, and does so up to a duration of {}{}.",
                       f.within_paper_bound() ? ""
                       : f.within_pi_bound()  ? " though it is past the paper's bound"
                                              : " though it is past both bounds",
                       exact                               ? ""
                       : f.radius_kind == Radius::kAtLeast ? "at least "
                                                           : "about ",
                       radius);
  }
  if (!exact)
    return fmt::format("The Magnus series is not known to converge past a duration of {}.", radius);
  return fmt::format(
      "The Magnus series diverges past a duration of {}, so more orders will not help.", radius);
}

std::string on_first_order(const Findings& f) {
  if (f.aht_exact) {
    return fmt::format(
        "For this signal, first-order theory's alpha of {:.3f} is exact at every detuning.",
        f.alpha_aht);
  }
  const double off = f.alpha_aht - f.alpha;
  if (std::abs(off) < 5e-4) {
    return fmt::format(
        "First-order theory's alpha of {:.3f} holds here, but not at every detuning.", f.alpha_aht);
  }
  std::string share;
  if (f.alpha >= 5e-3 && off > f.alpha) {
    share = fmt::format(", so it promises {:.1f} times too much", f.alpha_aht / f.alpha);
  } else if (f.alpha >= 5e-3) {
    share = fmt::format(", so it is {:.{}f}% too {}", 100 * std::abs(off) / f.alpha,
                        std::abs(off) < 0.1 * f.alpha ? 1 : 0, off > 0 ? "high" : "low");
  }
  return fmt::format("First-order theory gives alpha = {:.3f} where the exact value is {:.3f}{}.",
                     f.alpha_aht, f.alpha, share);
}

}  // namespace

bool Findings::within_paper_bound() const { return norm_integral < 1.087; }

bool Findings::within_pi_bound() const { return norm_integral < std::numbers::pi; }

bool has_timed_pulses(const Program& program) {
  return std::ranges::any_of(program.elements, [](const Element& element) {
    const auto* evolution = std::get_if<Evolution>(&element);
    return evolution != nullptr && evolution->is_pulse() && evolution->length != Duration{};
  });
}

std::string radius_text(double radius_s, bool timed_pulses) {
  return format_value(radius_s, "s", 4) +
         (timed_pulses ? " (with the pulses stretched in proportion)" : "");
}

std::string verdict(const Findings& findings) {
  return on_series(findings) + " " + on_first_order(findings);
}

}  // namespace baht
