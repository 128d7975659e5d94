// The inverse of an ideal pulse, as the factors that the panel kernel takes.
//
// On a spin ½ any unitary is a monomial, a butterfly and a diagonal, so it costs one multiply-add
// for each real number. A 180° pulse or a z rotation is a monomial alone, whatever the spins.
#pragma once

#include <vector>

#include "baht/core/backends/dense/propagation/panel_kernel.h"
#include "baht/core/operators/tensor.h"

namespace baht::dense {

/// R† = diag(last)·mixers·larger·first.
struct Factored {
  /// A full matrix on a spin above ½, and the sets of states that differ in that spin alone.
  struct Larger {
    Blocks blocks;
    PackedBlock matrix;
  };

  Monomial first;
  std::vector<Larger> larger;
  std::vector<Mixer> mixers;
  /// All ones if there are no mixers.
  std::vector<Complex> last;
};

Factored factored_inverse(const SpinRotations& rotation);

Monomial identity_monomial(Index side);
/// so_far ← later·so_far.
void append(Monomial& so_far, const Monomial& later);

}  // namespace baht::dense
