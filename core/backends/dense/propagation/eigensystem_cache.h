// All that the points of a sweep share: operators, fused pulses, and every decomposition so far.
#pragma once

#include <compare>
#include <memory>
#include <vector>

#include "baht/core/backends/dense/propagation/block_propagator.h"
#include "baht/core/base/memo.h"
#include "baht/core/compile/compiled_experiment.h"

namespace baht::dense {

/// The matrix weight·(H₀ + signal_hz·V) + generator(control).
struct HamiltonianKey {
  double weight = 0;
  double detuning_hz = 0;
  double signal_hz = 0;
  Rotation control;
  auto operator<=>(const HamiltonianKey&) const = default;
};

/// A key's eigensystem on one block.
struct BlockEigensystem : Eigensystem {
  /// Each eigenvector's Sz, where it has one.
  RealVector m;
  /// The signal in the eigenbasis. Empty where it is a number on each block.
  ComplexMatrix signal;
};

/// A detuning that commutes with the rest only shifts the eigenvalues, by `shift` times m.
struct Decomposition {
  std::shared_ptr<const std::vector<BlockEigensystem>> blocks;
  double shift = 0;

  RealVector values(std::size_t block) const {
    return (*blocks)[block].values + shift * (*blocks)[block].m;
  }
};

/// Something that takes no time: a block propagator where that is cheaper, and otherwise a
/// rotation.
struct IdealPulse {
  SpinRotations rotation;
  std::optional<BlockPropagator> propagator;
};

/// How many matrices of this side, with their bookkeeping, one cache may hold.
std::size_t cache_capacity(std::size_t dimension);

/// A bound on the part of a matrix that the blocks fill, from the terms alone, for costs. Below 1,
/// the signal is sure to be a number on each block.
double block_fill(const System& system);

/// Any thread may call it. The compiled experiment must outlive it.
class EigensystemCache {
 public:
  explicit EigensystemCache(const CompiledExperiment& compiled);

  const Program& program() const { return program_; }
  const Operators& operators() const { return operators_; }
  /// The partition for block propagators. A small system has one block, since calls cost more than
  /// products.
  const Blocks& blocks() const { return blocks_; }
  /// The signal's value on each block, or nothing unless it is a number on all of them.
  const std::vector<double>& signal_values() const { return signal_values_; }

  /// The program's loop bodies, with each row of Rotations made one operation. Its index is that of
  /// its chain plus the number of elements.
  const Program& fused() const { return fused_; }
  const std::vector<std::vector<Rotation>>& chains() const { return chains_; }

  std::shared_ptr<const IdealPulse> instant(const std::vector<Rotation>& chain) const;
  const BlockPropagator& gate(Gate gate) const { return gates_[gate.index]; }
  /// On `blocks`, or on one block if the control has an angle.
  Decomposition decompose(HamiltonianKey key, const std::stop_token& stop) const;

 private:
  void fuse(const Program& program);
  bool commutes(const HamiltonianKey& key, std::uint32_t channel) const;
  std::vector<BlockEigensystem> diagonalise(const HamiltonianKey& key,
                                            const std::stop_token& stop) const;
  std::vector<BlockEigensystem> rephase(const HamiltonianKey& key,
                                        const std::stop_token& stop) const;

  /// A channel's Sz, and what commutes with it.
  struct Axis {
    RealVector z;
    bool keeps_hamiltonian;
    bool keeps_signal;
  };

  const Program& program_;
  Operators operators_;
  Blocks whole_;
  Blocks blocks_;
  std::vector<double> signal_values_;
  std::vector<Axis> axes_;
  std::vector<BlockPropagator> gates_;
  Program fused_;
  std::vector<std::vector<Rotation>> chains_;
  Memo<std::vector<Rotation>, IdealPulse> instants_;
  Memo<HamiltonianKey, std::vector<BlockEigensystem>> decompositions_;
};

}  // namespace baht::dense
