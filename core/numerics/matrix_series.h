// Power series in λ whose coefficients are matrices, cut off after some order, and their logarithm.
#pragma once

#include <cstddef>
#include <stop_token>
#include <vector>

#include "baht/core/numerics/linear_algebra.h"

namespace baht {

/// The coefficients of λ⁰, λ¹ and so on.
using PowerSeries = std::vector<ComplexMatrix>;

/// Every operation polls the stop token between products of matrices.
class SeriesArithmetic {
 public:
  SeriesArithmetic(Index dimension, std::size_t order, std::stop_token stop);

  PowerSeries one() const;
  PowerSeries times(const PowerSeries& left, const PowerSeries& right);
  /// left·series and series·right.
  void apply(const ComplexMatrix& left, PowerSeries& series) const;
  void apply(PowerSeries& series, const ComplexMatrix& right) const;
  PowerSeries power(PowerSeries base, std::uint64_t exponent);

  /// exp(−iλ·field) and exp(−i(control + λ·field)).
  PowerSeries exponential(const ComplexMatrix& field) const;
  PowerSeries exponential(const ComplexMatrix& control, const ComplexMatrix& field);

  /// The L with exp L = `series`, which must start with 1. Each order of L is what that order of
  /// exp L still lacks. The exponential is entire, so this is backward stable, where the sum of
  /// (1 − W)ᵏ/k loses most digits by order 20.
  PowerSeries logarithm(const PowerSeries& series);

  /// The largest coefficient of this order in any result so far, which sets the size of rounding.
  double peak(std::size_t order) const { return peaks_[order]; }

 private:
  void add(ComplexMatrix& sum, const ComplexMatrix& left, const ComplexMatrix& right) const;
  void record(std::size_t order, const ComplexMatrix& coefficient);

  ComplexMatrix zero_;
  std::size_t order_;
  std::stop_token stop_;
  std::vector<double> peaks_;
};

}  // namespace baht
