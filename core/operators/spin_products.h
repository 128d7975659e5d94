// A Hermitian operator as a sum of named spin products, such as "z0 z1".
//
// The basis of a spin s is xᵃ yᵇ zᶜ with a + b + c ≤ 2s and b ≤ 1, which is complete: y² is
// s(s + 1) − x² − z². Where different components of one spin meet, braces stand for the Hermitian
// part, so "{x0 z0}" is half of "x0 z0" plus half of "z0 x0". The identity is called "1".
#pragma once

#include <map>
#include <stop_token>
#include <string>
#include <vector>

#include "baht/core/model/system.h"
#include "baht/core/numerics/linear_algebra.h"

namespace baht {

struct NamedProduct {
  std::string name;
  double strength = 0;
};

struct ProductSum {
  /// The strongest first.
  std::vector<NamedProduct> products;
  /// The spectral norm of what they leave out.
  double rest = 0;
};

class ProductBasis {
 public:
  /// Refuses a completed system with a spin so large that its powers cannot be told apart.
  static void check(const System& system);

  explicit ProductBasis(const System& system);

  /// At most `most` products: those that stand out from `error`, which bounds the Frobenius norm
  /// of the error in `hermitian`.
  ProductSum decompose(const ComplexMatrix& hermitian, double error, std::size_t most,
                       const std::stop_token& stop) const;

 private:
  /// The basis of one spin with n levels.
  struct Local {
    std::vector<std::string> words;
    /// From n² strengths to the n² entries of a matrix, and back.
    ComplexMatrix to_entries;
    ComplexMatrix to_strengths;
  };

  static Local local_basis(Index levels);
  void transform(ComplexMatrix& matrix, ComplexMatrix Local::*direction,
                 const std::stop_token& stop) const;
  /// Which of each spin's words the strength at this place belongs to.
  std::vector<Index> words_at(Index row, Index column) const;
  std::string name(const std::vector<Index>& words) const;

  std::vector<Index> levels_;
  std::map<Index, Local> locals_;
};

}  // namespace baht
