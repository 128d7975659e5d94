// Simplifies toggling frames before their logarithm is taken: echoes are cancelled, and a period is
// found. Both are done exactly, so that rounding cannot undo them.
//
// What cancels would otherwise leave noise that grows as exp|Im λ|, and a repeated cycle would pass
// through ±1 at many points that look like singularities and are none.
#pragma once

#include "baht/core/backends/spin_half/magnus/toggling_frames.h"

namespace baht::spin_half {

/// log W = multiple · B (log C) B⁻¹, with C the product of `core` and B that of `conjugator`.
/// Only the core can be singular.
struct ReducedFrames {
  TogglingFrames core;
  long double multiple = 1;
  FrameList conjugator;
  /// Whether log W is odd in λ.
  bool odd = false;
  /// The norm integral at λ = 1 before anything was cancelled.
  long double full_weight = 0;

  /// Whether log C is just λ times the core's one field, or 0.
  bool linear() const {
    return core.unit.empty() ||
           (core.repeats == 1 && core.unit.size() == 1 && !core.unit[0].driven());
  }
};

ReducedFrames reduce(TogglingFrames toggling);

/// Whether two undriven frames lie along one line, or any two are the same, up to the rounding of
/// the input.
bool parallel(const ToggledFrame& a, const ToggledFrame& b);
bool same(const ToggledFrame& a, const ToggledFrame& b);

/// Whether the field, as the drives turn it, reads the same backwards.
bool is_mirror(const FrameList& frames);

/// The frames with parallel neighbours joined, again and again, and those that cancel left out.
FrameList cancelled(const FrameList& frames);

}  // namespace baht::spin_half
