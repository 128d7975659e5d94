// What every method for the Magnus series of a spin ½ gives.
#pragma once

#include <span>

#include "baht/core/backends/spin_half/magnus/reduction.h"

namespace baht::spin_half {

/// One coefficient of L, where W = exp(−i L·σ). The wide exponent holds any power of the radius.
struct SeriesCoefficient {
  Vector3<long double> value = Vector3<long double>::Zero();
  /// An estimate of the largest error in a component.
  long double error = 0;
};

/// Makes 0 of the terms that vanish by symmetry, and of components well within their error.
inline void tidy(std::span<SeriesCoefficient> terms, const ReducedFrames& reduction) {
  for (std::size_t m = 1; m <= terms.size(); ++m) {
    SeriesCoefficient& term = terms[m - 1];
    if (reduction.odd && m % 2 == 0) term = {};
    for (long double& component : term.value) {
      if (std::abs(component) < term.error / 2) component = 0;
    }
  }
}

}  // namespace baht::spin_half
