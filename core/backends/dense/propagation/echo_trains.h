// Products of delays that have been carried through 180° pulses, block by block.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <stop_token>
#include <vector>

#include "baht/core/backends/dense/propagation/evolution.h"
#include "baht/core/backends/dense/propagation/panel_kernel.h"

namespace baht::dense {

/// M†·E†·M, for a delay's propagator E and a monomial M that only permutes the blocks.
struct PermutedDelay {
  std::uint32_t element = 0;
  std::uint32_t permutation = 0;
  auto operator<=>(const PermutedDelay&) const = default;
};

/// The first delay acts first.
using EchoTrain = std::vector<PermutedDelay>;

/// Belongs to one point. It remembers the products of parts of trains, so a long train takes few
/// new ones.
class EchoTrains {
 public:
  using Matrices = std::vector<ComplexMatrix>;

  /// The signal must be a number on each block. It keeps a reference to every argument.
  EchoTrains(const EigensystemCache& cache, const Point& point, const PropagationRequest& request,
             const std::stop_token& stop);

  /// Whether it takes blocks onto blocks, with one factor for each, so that delays pass through it.
  bool only_permutes(const Monomial& monomial) const;
  PermutedDelay permuted(std::uint32_t element, const Monomial& through);
  /// Adds the delay's gain, times `sign`, to that of each state before `through`.
  void add_gain(std::uint32_t element, int sign, const Monomial& through,
                std::vector<double>& gains) const;

  /// The train's product on each block.
  std::shared_ptr<const Matrices> matrices(std::span<const PermutedDelay> train) const;
  std::shared_ptr<const std::vector<PackedBlock>> packed(const EchoTrain& train) const;

  /// What one holds at most, for a system of this dimension.
  static double most_bytes(std::size_t dimension);

 private:
  std::shared_ptr<const BlockPropagator> delay(std::uint32_t element) const;
  Matrices matrices_of(PermutedDelay permuted) const;

  const EigensystemCache& cache_;
  const Point& point_;
  const PropagationRequest& request_;
  const std::stop_token& stop_;
  /// For each state, its block and its place there.
  std::vector<std::size_t> block_of_;
  std::vector<Index> place_of_;
  std::map<std::vector<Index>, std::uint32_t> numbers_;
  std::vector<const std::vector<Index>*> permutations_;
  Memo<std::uint32_t, BlockPropagator> delays_;
  Memo<EchoTrain, Matrices> products_;
  Memo<EchoTrain, std::vector<PackedBlock>> packed_;
};

}  // namespace baht::dense
