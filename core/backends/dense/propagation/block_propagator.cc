#include "baht/core/backends/dense/propagation/block_propagator.h"

#include <algorithm>
#include <utility>

namespace baht::dense {
namespace {

void add_gains(ComplexMatrix& full, const BlockPropagator& propagator, const Blocks& blocks) {
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const ComplexMatrix& gain = propagator.parts[b].gain;
    if (gain.size() == 1) {
      for (const Index state : blocks[b]) full(state, state) += gain(0, 0);
    } else if (gain.size() != 0) {
      full(blocks[b], blocks[b]) += gain;
    }
  }
}

// Tile by tile: a column of a large matrix would evict the rows that it is written to.
void write_adjoint(const ComplexMatrix& from, ComplexMatrix& to) {
  constexpr Index kTile = 8;
  const Index side = from.rows();
  to.resize(side, side);
  for (Index j = 0; j < side; j += kTile) {
    for (Index i = 0; i < side; i += kTile) {
      const Index height = std::min(kTile, side - i);
      const Index width = std::min(kTile, side - j);
      to.block(i, j, height, width) = from.block(j, i, width, height).adjoint();
    }
  }
}

}  // namespace

BlockPropagator full_propagator(ComplexMatrix back) {
  BlockPropagator propagator;
  propagator.parts.push_back({0, std::move(back), {}});
  return propagator;
}

std::optional<BlockPropagator> block_propagator_of(const ComplexMatrix& unitary,
                                                   const Blocks& blocks) {
  std::vector<std::size_t> block_of(unitary.rows());
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    for (const Index state : blocks[b]) block_of[state] = b;
  }
  BlockPropagator propagator{std::vector<BlockPropagator::Part>(blocks.size())};
  for (std::size_t source = 0; source < blocks.size(); ++source) {
    std::optional<std::size_t> target;
    for (const Index from : blocks[source]) {
      for (Index to = 0; to < unitary.rows(); ++to) {
        if (unitary(to, from) == 0.0) continue;
        if (target && *target != block_of[to]) return std::nullopt;
        target = block_of[to];
      }
    }
    if (!target || blocks[*target].size() != blocks[source].size()) return std::nullopt;
    propagator.parts[*target] = {source, unitary(blocks[*target], blocks[source]).adjoint(), {}};
  }
  return propagator;
}

void PropagatorComposer::configure(Complex kappa, bool hermitian, const std::stop_token& stop) {
  kappa_ = kappa;
  hermitian_ = hermitian;
  stop_ = stop;
}

void PropagatorComposer::append(BlockPropagator& so_far, const BlockPropagator& later,
                                Complex factor) {
  if (later.is_full()) {
    append(so_far.parts[0], later.parts[0], factor);
    return;
  }
  BlockPropagator out;
  out.parts.reserve(later.parts.size());
  for (const BlockPropagator::Part& part : later.parts)
    append(out.parts.emplace_back(std::move(so_far.parts[part.source])), part, factor);
  so_far = std::move(out);
}

void PropagatorComposer::append(BlockPropagator::Part& part, const BlockPropagator::Part& later,
                                Complex factor) {
  spare_.resizeLike(later.back);
  if (part.back.size() != 0) {
    multiply(spare_, part.back, later.back, Adjoint::kNeither, 1, 0, stop_);
    part.back.swap(spare_);
  }
  if (part.gain.size() > 1) {
    multiply(spare_, part.gain, later.back, Adjoint::kNeither, 1, 0, stop_);
    multiply(part.gain, later.back, spare_, Adjoint::kFirst, 1, 0, stop_);
  }
  add_gain(part.gain, later.gain, factor);
}

void PropagatorComposer::add_gain(ComplexMatrix& gain, const ComplexMatrix& later, Complex factor) {
  if (later.size() == 0 || factor == 0.0) return;
  if (gain.size() == 0) {
    gain = factor * later;
    return;
  }
  if (kappa_ != 0.0) gain += kappa_ * factor * product(later, gain, Adjoint::kNeither, stop_);
  gain += factor * later;
}

void PropagatorComposer::advance_columns(ComplexMatrix& matrix, const BlockPropagator& later,
                                         const Blocks& blocks) {
  whole_.resizeLike(matrix);
  gathered_.resizeLike(matrix);
  advanced_.resizeLike(matrix);
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const BlockPropagator::Part& part = later.parts[b];
    const Index size = part.back.rows();
    for (Index j = 0; j < size; ++j) gathered_.col(j) = matrix.col(blocks[part.source][j]);
    multiply(advanced_.leftCols(size), gathered_.leftCols(size), part.back, Adjoint::kNeither, 1, 0,
             stop_);
    for (Index j = 0; j < size; ++j) whole_.col(blocks[b][j]) = advanced_.col(j);
  }
  matrix.swap(whole_);
}

void PropagatorComposer::append(BlockPropagator& full, const SpinRotations* rotation,
                                const BlockPropagator* later, const Blocks& blocks) {
  // Columns are contiguous, so every product is taken from the right: U·D·U† = ((D·U†)†·U†)†.
  const auto advance = [&](ComplexMatrix& matrix) {
    if (rotation != nullptr) turn_columns(*rotation, matrix, whole_);
    if (later != nullptr) advance_columns(matrix, *later, blocks);
  };
  auto& [source, back, gain] = full.parts[0];
  if (back.size() != 0) advance(back);
  for (int side = 0; side < 2 && gain.size() != 0; ++side) {
    advance(gain);
    if (side == 1 && hermitian_) break;
    write_adjoint(gain, whole_);
    gain.swap(whole_);
  }
  if (later == nullptr || later->parts[0].gain.size() == 0) return;
  Index side = 0;
  for (const std::vector<Index>& block : blocks) side += std::ssize(block);
  if (kappa_ == 0.0 && gain.size() != 0) {
    add_gains(gain, *later, blocks);
  } else {
    whole_.setZero(side, side);
    add_gains(whole_, *later, blocks);
    add_gain(gain, whole_, 1);
  }
}

}  // namespace baht::dense
