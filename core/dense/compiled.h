// All that the points of a sweep share: operators, fused pulses, and every decomposition so far.
#pragma once

#include <compare>
#include <memory>
#include <vector>

#include "baht/core/dense/stride.h"
#include "baht/core/model/memo.h"
#include "baht/core/model/setup.h"

namespace baht::dense {

/// The matrix weight·(H₀ + signal_hz·V) + generator(control).
struct Recipe {
  double weight = 0;
  double detuning_hz = 0;
  double signal_hz = 0;
  Turn control;
  auto operator<=>(const Recipe&) const = default;
};

/// A recipe's eigensystem on one block.
struct Modes : Eigensystem {
  /// Each eigenvector's Sz, where it has one.
  RealVector m;
  /// The signal in the eigenbasis. Empty where it is a number on each block.
  ComplexMatrix signal;
};

/// A detuning that commutes with the rest only shifts the eigenvalues, by `shift` times m.
struct Decomposition {
  std::shared_ptr<const std::vector<Modes>> blocks;
  double shift = 0;

  RealVector values(std::size_t block) const {
    return (*blocks)[block].values + shift * (*blocks)[block].m;
  }
};

/// Something that takes no time: a stride where that is cheaper, and otherwise a rotation.
struct Instant {
  Rotation rotation;
  std::optional<Stride> stride;
};

/// How many matrices of this side, with their bookkeeping, one cache may hold.
std::size_t cache_capacity(std::size_t dimension);

/// A bound on the part of a matrix that the blocks fill, from the terms alone, for costs. Below 1,
/// the signal is sure to be a number on each block.
double block_fill(const System& system);

/// Any thread may call it. The setup must outlive it.
class Compiled {
 public:
  explicit Compiled(const Setup& setup);

  const Program& program() const { return program_; }
  const Operators& operators() const { return operators_; }
  /// The partition for strides. A small system has one block, since calls cost more than products.
  const Blocks& blocks() const { return blocks_; }
  /// The signal's value on each block, or nothing unless it is a number on all of them.
  const std::vector<double>& signal_values() const { return signal_values_; }

  /// The program's passages, with each row of Turns made one operation. Its index is that of its
  /// chain plus the number of elements.
  const Program& fused() const { return fused_; }
  const std::vector<std::vector<Turn>>& chains() const { return chains_; }

  std::shared_ptr<const Instant> instant(const std::vector<Turn>& chain) const;
  const Stride& gate(Gate gate) const { return gates_[gate.index]; }
  /// On `blocks`, or on one block if the control has an angle.
  Decomposition decompose(Recipe recipe, const std::stop_token& stop) const;

 private:
  void fuse(const Program& program);
  bool commutes(const Recipe& recipe, std::uint32_t channel) const;
  std::vector<Modes> diagonalise(const Recipe& recipe, const std::stop_token& stop) const;
  std::vector<Modes> rephase(const Recipe& recipe, const std::stop_token& stop) const;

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
  std::vector<Stride> gates_;
  Program fused_;
  std::vector<std::vector<Turn>> chains_;
  Memo<std::vector<Turn>, Instant> instants_;
  Memo<Recipe, std::vector<Modes>> decompositions_;
};

}  // namespace baht::dense
