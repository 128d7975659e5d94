#include "baht/core/numerics/matrix_series.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "baht/core/base/error.h"

namespace baht {
namespace {

constexpr Complex kMinusI{0, -1};

}  // namespace

SeriesArithmetic::SeriesArithmetic(Index dimension, std::size_t order, std::stop_token stop)
    : zero_(ComplexMatrix::Zero(dimension, dimension)),
      order_(order),
      stop_(std::move(stop)),
      peaks_(order + 1) {}

void SeriesArithmetic::add(ComplexMatrix& sum, const ComplexMatrix& left,
                           const ComplexMatrix& right) const {
  if (stop_.stop_requested()) throw Stopped();
  multiply(sum, left, right, Adjoint::kNeither, 1, 1, stop_);
}

void SeriesArithmetic::record(std::size_t order, const ComplexMatrix& coefficient) {
  peaks_[order] = std::max(peaks_[order], magnitude(coefficient));
}

PowerSeries SeriesArithmetic::one() const {
  PowerSeries series(order_ + 1, zero_);
  series[0].setIdentity();
  return series;
}

PowerSeries SeriesArithmetic::times(const PowerSeries& left, const PowerSeries& right) {
  const bool left_is_one = left[0].isIdentity(0);
  const bool right_is_one = right[0].isIdentity(0);
  PowerSeries result(order_ + 1, zero_);
  for (std::size_t m = 0; m <= order_; ++m) {
    for (std::size_t k = 0; k <= m; ++k) {
      if (k == 0 && left_is_one) {
        result[m] += right[m];
      } else if (k == m && right_is_one) {
        result[m] += left[m];
      } else {
        add(result[m], left[k], right[m - k]);
      }
    }
    record(m, result[m]);
  }
  return result;
}

void SeriesArithmetic::apply(const ComplexMatrix& left, PowerSeries& series) const {
  for (ComplexMatrix& coefficient : series)
    add(coefficient, left, std::exchange(coefficient, zero_));
}

void SeriesArithmetic::apply(PowerSeries& series, const ComplexMatrix& right) const {
  for (ComplexMatrix& coefficient : series)
    add(coefficient, std::exchange(coefficient, zero_), right);
}

PowerSeries SeriesArithmetic::power(PowerSeries base, std::uint64_t exponent) {
  std::optional<PowerSeries> result;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) result = result ? times(base, *result) : base;
    if (exponent > 1) base = times(base, base);
  }
  return result ? std::move(*result) : one();
}

PowerSeries SeriesArithmetic::exponential(const ComplexMatrix& field) const {
  PowerSeries series = one();
  series[1] = kMinusI * field;
  for (std::size_t m = 2; m <= order_; ++m) {
    add(series[m], series[1], series[m - 1]);
    series[m] /= static_cast<double>(m);
  }
  return series;
}

// Taylor's series of a fraction of the pulse, then squaring. With a control of norm 1 at most,
// words that hold it more than 18 times are below rounding at every order of λ.
PowerSeries SeriesArithmetic::exponential(const ComplexMatrix& control,
                                          const ComplexMatrix& field) {
  constexpr std::size_t kMostControls = 18;
  const double bound = control.cwiseAbs().colwise().sum().maxCoeff();
  const int halvings = bound > 1 ? std::ilogb(bound) + 1 : 0;
  const ComplexMatrix turn = kMinusI * std::ldexp(1.0, -halvings) * control;
  const ComplexMatrix step = kMinusI * std::ldexp(1.0, -halvings) * field;
  PowerSeries sum = one();
  PowerSeries words = one();
  for (std::size_t length = 1; length <= order_ + kMostControls; ++length) {
    const std::size_t lowest = length - std::min(length, kMostControls);
    for (std::size_t m = std::min(length, order_) + 1; m-- > lowest;) {
      ComplexMatrix next = zero_;
      if (m < length) add(next, turn, words[m]);
      if (m > 0) add(next, step, words[m - 1]);
      words[m] = next / static_cast<double>(length);
      sum[m] += words[m];
    }
  }
  for (int i = 0; i < halvings; ++i) sum = times(sum, sum);
  return sum;
}

PowerSeries SeriesArithmetic::logarithm(const PowerSeries& series) {
  // powers[m][k] is the coefficient of λᵐ in Lᵏ/k!, for k from 1 to m.
  std::vector<std::vector<ComplexMatrix>> powers(order_ + 1);
  PowerSeries result = {zero_};
  for (std::size_t m = 1; m <= order_; ++m) {
    powers[m].resize(m + 1);
    ComplexMatrix rest = zero_;
    for (std::size_t k = m; k >= 2; --k) {
      ComplexMatrix& power = powers[m][k] = zero_;
      for (std::size_t j = 1; j + k - 1 <= m; ++j) add(power, powers[j][1], powers[m - j][k - 1]);
      power /= static_cast<double>(k);
      record(m, power);
      rest += power;
    }
    record(m, series[m]);
    result.push_back(powers[m][1] = series[m] - rest);
  }
  return result;
}

}  // namespace baht
