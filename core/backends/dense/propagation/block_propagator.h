// The propagator U₀ of part of a sequence, stored in blocks, with its gain D: the change that the
// signal makes to it, for each unit of ε.
//
// U₁U₀† = 1 + κD with κ = −2πi·ε·t, where t is the whole duration. D tends to H_ε/ε as ε → 0, and
// since it is carried by itself a tiny ε loses no digits. A later part composes as
//
//   D ← D' + D_later + κ·D_later·D',   D' = U_later·D·U_later†.
#pragma once

#include <optional>
#include <vector>

#include "baht/core/operators/operators.h"

namespace baht::dense {

/// U₀ takes each block of a partition onto one other, as a secular H₀ and a 180° pulse do. A full
/// matrix is the case of one block.
struct BlockPropagator {
  struct Part {
    /// The block whose states end in this one.
    std::size_t source = 0;
    /// U₀†, from this block to its source. Empty if nobody needs it.
    ComplexMatrix back;
    /// D on this block. Empty means 0, and 1 by 1 a multiple of the identity.
    ComplexMatrix gain;
  };
  std::vector<Part> parts;

  bool is_full() const { return parts.size() == 1; }
};

/// With no gain.
BlockPropagator full_propagator(ComplexMatrix back);

/// The block propagator of a unitary that takes whole blocks onto blocks, or nothing if it mixes
/// them.
std::optional<BlockPropagator> block_propagator_of(const ComplexMatrix& unitary,
                                                   const Blocks& blocks);

/// Composes block propagators, and keeps the room that this takes from one call to the next.
class PropagatorComposer {
 public:
  /// With `hermitian`, every gain is promised to be so.
  void configure(Complex kappa, bool hermitian, const std::stop_token& stop);

  /// Both have one partition. The later gain counts `factor` times.
  void append(BlockPropagator& so_far, const BlockPropagator& later, Complex factor);
  /// Appends to a full block propagator a rotation and then a block propagator on `blocks`. Either
  /// may be null.
  void append(BlockPropagator& full, const SpinRotations* rotation, const BlockPropagator* later,
              const Blocks& blocks);

 private:
  void append(BlockPropagator::Part& part, const BlockPropagator::Part& later, Complex factor);
  void add_gain(ComplexMatrix& gain, const ComplexMatrix& later, Complex factor);
  void advance_columns(ComplexMatrix& matrix, const BlockPropagator& later, const Blocks& blocks);

  Complex kappa_;
  bool hermitian_ = false;
  std::stop_token stop_;
  ComplexMatrix spare_;
  ComplexMatrix whole_;
  ComplexMatrix gathered_;
  ComplexMatrix advanced_;
};

}  // namespace baht::dense
