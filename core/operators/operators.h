// A spin system as matrices, in the basis of model/system.h.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "baht/core/compile/program.h"
#include "baht/core/operators/sparse.h"
#include "baht/core/operators/tensor.h"

namespace baht {

/// Sx, Sy and Sz.
using SpinMatrices = std::array<ComplexMatrix, 3>;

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
  /// The same for a channel, numbered as in Rotation.
  ComplexMatrix channel_spin(std::uint32_t channel, int axis) const;
  /// The diagonal of a channel's Sz.
  RealVector channel_z(std::uint32_t channel) const;

  /// H₀ in Hz without Δ·Sz, with the channels' own detunings.
  const ComplexMatrix& hamiltonian() const { return hamiltonian_; }
  /// H₀ in Hz.
  ComplexMatrix hamiltonian(double detuning_hz) const {
    return hamiltonian_ + detuning_hz * spin_[2];
  }
  /// V/(s·ε).
  const ComplexMatrix& signal() const { return signal_; }
  /// ‖Sz‖·‖signal‖ in the Frobenius norm, by which a trace becomes a coupling.
  double coupling_norm() const { return coupling_norm_; }
  /// The sets of states that neither H₀ nor the signal connects.
  const Blocks& blocks() const { return blocks_; }

  /// G, in turns, such that the turn is exp(−2πi·G). An Evolution of t seconds is
  /// exp(−2πi·(t·(H₀ + V) + generator(point.control(evolution)))).
  ComplexMatrix generator(const Rotation& turn) const;
  /// Of turns that follow each other.
  SpinRotations rotation(std::span<const Rotation> turns) const;

 private:
  std::vector<Index> levels_;
  /// By channel, then by spin. It has no entries for a spin that the channel leaves alone.
  std::vector<std::vector<std::array<Sparse, 3>>> drives_;
  SpinMatrices spin_;
  ComplexMatrix hamiltonian_;
  ComplexMatrix signal_;
  double coupling_norm_;
  Blocks blocks_;
};

/// 2s + 1.
Index levels_of(const Spin& spin);
/// Of one spin with this many levels.
SpinMatrices spin_matrices(Index levels);
/// vector·S.
ComplexMatrix along(const SpinMatrices& spin, const Components& vector);

ComplexMatrix from_rows(const Matrix& matrix);
/// How far a given matrix may be from Hermitian or unitary: what printing ten digits leaves.
inline constexpr double kRounding = 1e-9;

/// The program's unitaries, in order. Refuses one that is not unitary.
std::vector<ComplexMatrix> gates(const Program& program);

}  // namespace baht
