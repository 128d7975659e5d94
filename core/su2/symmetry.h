// The symmetries of the toggling frames that decide the Magnus series. Frames may be split or
// merged to show one.
#pragma once

#include <string>

#include "baht/core/su2/reduction.h"

namespace baht::su2 {

struct Symmetries {
  /// All frames commute: the series stops at order 1.
  bool commuting = false;
  /// Frames pair as H, −H with equal times, also after a cyclic shift: every term is 0.
  bool rapid_echo = false;
  /// Cancelling such neighbours again and again leaves nothing: every term is 0.
  bool nested_echo = false;
  /// The frames read the same backwards: even orders are 0.
  bool mirror = false;
};

/// `reduction` is that of `path`.
Symmetries find_symmetries(const Path& path, const Reduction& reduction);

/// Such as "commuting+mirror", or "none".
std::string to_text(const Symmetries& symmetries);

}  // namespace baht::su2
