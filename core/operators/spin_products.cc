#include "baht/core/operators/spin_products.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "baht/core/base/error.h"
#include "baht/core/operators/operators.h"

namespace baht {
namespace {

constexpr double kLargestSpin = 7.5;

}  // namespace

void ProductBasis::check(const System& system) {
  for (std::size_t i = 0; i < system.spins.size(); ++i) {
    if (system.spins[i].spin <= kLargestSpin) continue;
    refuse("spin {} is {}, but products are named only for spins up to {}; ask for matrices", i,
           system.spins[i].spin, kLargestSpin);
  }
}

ProductBasis::ProductBasis(const System& system) {
  for (const Spin& spin : system.spins) {
    const Index levels = levels_.emplace_back(levels_of(spin));
    if (!locals_.contains(levels)) locals_.emplace(levels, local_basis(levels));
  }
}

ProductBasis::Local ProductBasis::local_basis(Index levels) {
  Local local;
  const auto count = static_cast<std::size_t>(levels);
  for (std::size_t degree = 0; degree < count; ++degree) {
    for (std::size_t y = 0; y <= std::min<std::size_t>(degree, 1); ++y) {
      for (std::size_t z = 0; y + z <= degree; ++z) {
        local.words.push_back(std::string(degree - y - z, 'x') + std::string(y, 'y') +
                              std::string(z, 'z'));
      }
    }
  }
  const SpinMatrices spin = spin_matrices(levels);
  local.to_entries.resize(levels * levels, levels * levels);
  for (Index i = 0; i < levels * levels; ++i) {
    ComplexMatrix word = ComplexMatrix::Identity(levels, levels);
    for (const char axis : local.words[i]) word = product(word, spin[axis - 'x']);
    local.to_entries.col(i) = hermitian_part(word).reshaped();
  }
  local.to_strengths =
      solve(local.to_entries, ComplexMatrix::Identity(levels * levels, levels * levels));
  return local;
}

void ProductBasis::transform(ComplexMatrix& matrix, ComplexMatrix Local::*direction,
                             const std::stop_token& stop) const {
  Index stride = matrix.rows();
  for (const Index levels : levels_) {
    const ComplexMatrix& change = locals_.at(levels).*direction;
    stride /= levels;
    const Index others = matrix.rows() / levels;
    const auto first = [&](Index other) {
      return other / stride * stride * levels + other % stride;
    };
    ComplexMatrix blocks(levels * levels, others);
    for (Index column = 0; column < others; ++column) {
      if (stop.stop_requested()) throw Stopped();
      const auto entry = [&](Index place, Index row) -> Complex& {
        return matrix(first(row) + place % levels * stride,
                      first(column) + place / levels * stride);
      };
      for (Index row = 0; row < others; ++row) {
        for (Index place = 0; place < blocks.rows(); ++place)
          blocks(place, row) = entry(place, row);
      }
      blocks = product(change, blocks);
      for (Index row = 0; row < others; ++row) {
        for (Index place = 0; place < blocks.rows(); ++place)
          entry(place, row) = blocks(place, row);
      }
    }
  }
}

std::vector<Index> ProductBasis::words_at(Index row, Index column) const {
  std::vector<Index> words(levels_.size());
  for (std::size_t i = levels_.size(); i-- > 0; row /= levels_[i], column /= levels_[i]) {
    words[i] = row % levels_[i] + column % levels_[i] * levels_[i];
  }
  return words;
}

std::string ProductBasis::name(const std::vector<Index>& words) const {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = locals_.at(levels_[i]).words[words[i]];
    if (word.empty()) continue;
    std::string part;
    for (const char axis : word) part += fmt::format(" {}{}", axis, i);
    text += word.front() == word.back() ? part : " {" + part.substr(1) + "}";
  }
  return text.empty() ? "1" : text.substr(1);
}

ProductSum ProductBasis::decompose(const ComplexMatrix& hermitian, double error, std::size_t most,
                                   const std::stop_token& stop) const {
  ComplexMatrix strengths = hermitian;
  transform(strengths, &Local::to_strengths, stop);
  // How much of the error can reach each strength: the product of one factor for each spin.
  Eigen::MatrixXd reach = Eigen::MatrixXd::Constant(
      1, 1, error + 16 * std::numeric_limits<double>::epsilon() * hermitian.norm());
  for (const Index levels : levels_) {
    const Eigen::VectorXd own = locals_.at(levels).to_strengths.rowwise().norm();
    Eigen::MatrixXd wider(reach.rows() * levels, reach.cols() * levels);
    for (Index j = 0; j < wider.cols(); ++j) {
      for (Index i = 0; i < wider.rows(); ++i)
        wider(i, j) = reach(i / levels, j / levels) * own(i % levels + j % levels * levels);
    }
    reach = std::move(wider);
  }
  // Strengths that are equal by symmetry rank by their place, not by their rounding.
  std::vector<std::pair<float, Index>> ranked;
  for (Index i = 0; i < strengths.size(); ++i) {
    const double size = std::abs(strengths(i).real());
    if (size > reach(i)) ranked.emplace_back(-static_cast<float>(size), -i);
  }
  const auto last = ranked.begin() + static_cast<std::ptrdiff_t>(std::min(most, ranked.size()));
  std::partial_sort(ranked.begin(), last, ranked.end());
  ProductSum result;
  for (auto entry = ranked.begin(); entry != last; ++entry) {
    const Index i = -entry->second;
    result.products.push_back(
        {name(words_at(i % strengths.rows(), i / strengths.rows())), strengths(i).real()});
    strengths(i) = 0;
  }
  if (last == ranked.end()) return result;
  transform(strengths, &Local::to_entries, stop);
  result.rest = spectral_norm(strengths);
  return result;
}

}  // namespace baht
