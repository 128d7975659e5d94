// A spin system as matrices, in the basis of model/system.h.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "baht/core/dense/algebra.h"
#include "baht/core/model/program.h"
#include "baht/core/model/state.h"

namespace baht::dense {

/// A tensor product of unitaries, one for each spin.
using Rotation = std::vector<ComplexMatrix>;

class Operators {
 public:
  /// Takes a completed system. Refuses terms whose sum is not Hermitian, and a signal that is 0.
  /// This takes O(dimension²) time and memory, so do not call it while a job is planned.
  explicit Operators(const System& system);

  Index dimension() const { return hamiltonian_.rows(); }
  /// 2s + 1 for each spin.
  const std::vector<Index>& levels() const { return levels_; }

  /// Sx, Sy or Sz, summed over the driven spins.
  const ComplexMatrix& spin(int axis) const { return spin_[axis]; }
  /// The largest eigenvalue of each of them.
  double largest_spin() const { return spin_[2](0, 0).real(); }
  /// The same for a channel, numbered as in Turn.
  ComplexMatrix channel_spin(std::uint32_t channel, int axis) const;

  /// H₀ in Hz without Δ·Sz, with the channels' own detunings.
  const ComplexMatrix& hamiltonian() const { return hamiltonian_; }
  /// V/(s·ε).
  const ComplexMatrix& signal() const { return signal_; }
  /// ‖Sz‖·‖signal‖ in the Frobenius norm, by which a trace becomes a coupling.
  double coupling_norm() const { return coupling_norm_; }
  /// The sets of states that neither H₀ nor the signal connects.
  const Blocks& blocks() const { return blocks_; }

  /// G, in turns, such that the turn is exp(−2πi·G). An Evolution of t seconds is
  /// exp(−2πi·(t·(H₀ + V) + generator(point.control(evolution)))).
  ComplexMatrix generator(const Turn& turn) const;
  /// Of turns that follow each other.
  Rotation rotation(std::span<const Turn> turns) const;

  /// Refuses anything that is not a state of this system. A spin above ½ with a Bloch vector r is
  /// |r| parts of the coherent state along r, and the rest fully mixed.
  ComplexMatrix density(const State& state) const;

 private:
  using Triple = std::array<ComplexMatrix, 3>;

  std::vector<Index> levels_;
  /// By channel, then by spin. The matrices are empty for a spin that the channel leaves alone.
  std::vector<std::vector<Triple>> drives_;
  Triple spin_;
  ComplexMatrix hamiltonian_;
  ComplexMatrix signal_;
  double coupling_norm_;
  Blocks blocks_;
};

/// 2s + 1.
Index levels_of(const Spin& spin);
/// Sx, Sy and Sz of one spin with this many levels.
std::array<ComplexMatrix, 3> spin_matrices(Index levels);

/// The tensor product written out.
ComplexMatrix expanded(const Rotation& rotation);
/// matrix ← matrix·R†, at a small fraction of the cost of a product.
void turn_columns(const Rotation& rotation, ComplexMatrix& matrix);
/// The same, with room to work in that a loop can keep.
void turn_columns(const Rotation& rotation, ComplexMatrix& matrix, ComplexMatrix& other);
/// matrix ← R·matrix.
void turn_rows(const Rotation& rotation, ComplexMatrix& matrix);

/// The program's unitaries, in order. Refuses one that is not unitary.
std::vector<ComplexMatrix> gates(const Program& program);

}  // namespace baht::dense
