#include "baht/core/backends/dense/propagation/factored.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>

namespace baht::dense {
namespace {

std::optional<Monomial> as_monomial(const ComplexMatrix& matrix) {
  if (!is_monomial(matrix)) return std::nullopt;
  Monomial monomial = identity_monomial(matrix.rows());
  for (Index j = 0; j < matrix.cols(); ++j) {
    matrix.col(j).cwiseAbs2().maxCoeff(&monomial.targets[j]);
    monomial.factors[j] = matrix(monomial.targets[j], j);
  }
  return monomial;
}

Monomial kronecker(const Monomial& outer, const Monomial& inner) {
  Monomial out;
  for (std::size_t i = 0; i < outer.targets.size(); ++i) {
    for (std::size_t j = 0; j < inner.targets.size(); ++j) {
      out.targets.push_back(outer.targets[i] * std::ssize(inner.targets) + inner.targets[j]);
      out.factors.push_back(outer.factors[i] * inner.factors[j]);
    }
  }
  return out;
}

// Writes a unitary of side 2 as last·butterfly·first, and gives the tangent. Its columns are
// exchanged where that keeps the tangent below 1. An entry that is nearly 0 has no reliable phase,
// so the two large ones are reproduced exactly.
double split_spin_half(const ComplexMatrix& unitary, Monomial& first, Monomial& last) {
  const Index main = std::abs(unitary(0, 0)) >= std::abs(unitary(1, 0)) ? 0 : 1;
  const double tangent = std::abs(unitary(1, main)) / std::abs(unitary(0, main));
  last.factors = {unitary(0, main), tangent == 0 ? unitary(0, main) : unitary(1, main) / tangent};
  first.targets = {main, 1 - main};
  first.factors[1 - main] = unitary(1, 1 - main) / last.factors[1];
  return tangent;
}

Mixer mixer_of(std::span<const Butterfly> butterflies, Index side) {
  Mixer mixer{{butterflies.begin(), butterflies.end()}, {}};
  for (Index row = 0; row < side; ++row) {
    if (std::ranges::all_of(butterflies, [&](Butterfly one) { return row / one.stride % 2 == 0; }))
      mixer.firsts.push_back(row);
  }
  return mixer;
}

Blocks levels_of_one_spin(Index levels, Index stride, Index side) {
  Blocks blocks(side / levels);
  for (Index row = 0; row < side; ++row)
    blocks[row / (stride * levels) * stride + row % stride].push_back(row);
  return blocks;
}

}  // namespace

Factored factored_inverse(const SpinRotations& rotation) {
  Index side = 1;
  for (const ComplexMatrix& factor : rotation) side *= factor.rows();
  Factored out{.first = identity_monomial(1)};
  Monomial all_last = identity_monomial(1);
  std::vector<Butterfly> butterflies;
  Index stride = side;
  for (const ComplexMatrix& factor : rotation) {
    const ComplexMatrix inverse = factor.adjoint();
    const Index levels = inverse.rows();
    stride /= levels;
    Monomial first = identity_monomial(levels);
    Monomial last = first;
    if (const std::optional<Monomial> whole = as_monomial(inverse)) {
      first = *whole;
    } else if (levels == 2) {
      butterflies.push_back({stride, split_spin_half(inverse, first, last)});
    } else {
      out.larger.push_back({levels_of_one_spin(levels, stride, side), {inverse.data(), levels}});
    }
    out.first = kronecker(out.first, first);
    all_last = kronecker(all_last, last);
  }
  out.last = std::move(all_last.factors);
  for (std::span<const Butterfly> rest = butterflies; !rest.empty();) {
    const std::size_t count = std::min(rest.size(), Mixer::kMost);
    out.mixers.push_back(mixer_of(rest.first(count), side));
    rest = rest.subspan(count);
  }
  return out;
}

Monomial identity_monomial(Index side) {
  Monomial identity{std::vector<Index>(side), std::vector<Complex>(side, 1)};
  std::iota(identity.targets.begin(), identity.targets.end(), 0);
  return identity;
}

void append(Monomial& so_far, const Monomial& later) {
  for (std::size_t i = 0; i < so_far.targets.size(); ++i) {
    so_far.factors[i] *= later.factors[so_far.targets[i]];
    so_far.targets[i] = later.targets[so_far.targets[i]];
  }
}

}  // namespace baht::dense
