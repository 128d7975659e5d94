// Takes out of a path whatever can be done exactly, so that rounding cannot put it back.
//
// What cancels would otherwise leave noise that grows as exp|Im λ|, and a repeated cycle would pass
// through ±1 at many points that look like singularities and are none.
#pragma once

#include "baht/core/su2/path.h"

namespace baht::su2 {

/// log W = multiple · B (log C) B⁻¹, with C the product of `core` and B that of `conjugator`.
/// Only the core can be singular.
struct Reduction {
  Path core;
  long double multiple = 1;
  Legs conjugator;
  /// Whether log W is odd in λ.
  bool odd = false;
  /// The weight of the path before anything was cancelled.
  long double full_weight = 0;

  /// Whether log C is just λ times the core's one field, or 0.
  bool linear() const {
    return core.unit.empty() ||
           (core.repeats == 1 && core.unit.size() == 1 && !core.unit[0].driven());
  }
};

Reduction reduce(Path path);

/// Whether two undriven legs lie along one line, or any two are the same, up to the rounding of the
/// input.
bool parallel(const Leg& a, const Leg& b);
bool same(const Leg& a, const Leg& b);

/// Whether the field, as the drives turn it, reads the same backwards.
bool is_mirror(const Legs& legs);

/// The legs with parallel neighbours joined, again and again, and those that cancel left out.
Legs cancelled(const Legs& legs);

}  // namespace baht::su2
