#include "baht/core/backends/spin_half/magnus/power_series.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "baht/core/base/error.h"

namespace baht::spin_half {
namespace {

constexpr std::size_t kMostSeriesOrder = 6;

// Coefficients of λ⁰ to λ^order. The rest are 0.
template <class T>
using TruncatedSeries = std::array<T, kMostSeriesOrder + 1>;
using Coefficient = Quaternion<long double>;

class SeriesAlgebra {
 public:
  SeriesAlgebra(std::size_t order, const std::stop_token& stop) : order_(order), stop_(stop) {}

  TruncatedSeries<Coefficient> propagator(const FrameList& frames) {
    TruncatedSeries<Coefficient> series = zero();
    series[0].w = 1;
    for (const ToggledFrame& frame : frames) {
      if (stop_.stop_requested()) throw Stopped();
      // exp(λf) = Σ (λf)ᵏ/k!, where f² is the number −|f|².
      const long double square = -frame.field.squaredNorm();
      TruncatedSeries<long double> factors{1, 1};
      for (std::size_t k = 2; k <= order_; ++k)
        factors[k] = factors[k - 2] * square / (k * (k - 1));
      TruncatedSeries<Coefficient> turned;
      for (std::size_t m = 0; m < order_; ++m) {
        const auto& [w, v] = series[m];
        turned[m] = {-dot(frame.field, v), w * frame.field + cross(frame.field, v)};
      }
      for (std::size_t m = order_; m >= 1; --m) {
        Coefficient sum = series[m];
        for (std::size_t k = 1; k <= m; ++k) {
          const Coefficient& part = k % 2 == 1 ? turned[m - k] : series[m - k];
          sum.w += factors[k] * part.w;
          sum.v += factors[k] * part.v;
        }
        series[m] = sum;
        squared_sizes_[m] = std::max(squared_sizes_[m], sum.w * sum.w + sum.v.squaredNorm());
      }
    }
    return series;
  }

  // v·arcsin|v|/|v|.
  TruncatedSeries<Coefficient> logarithm(TruncatedSeries<Coefficient> series) const {
    for (Coefficient& coefficient : series) coefficient.w = 0;
    const TruncatedSeries<Coefficient> negated_square = product(series, series);
    TruncatedSeries<Coefficient> sum = series;
    for (const long double factor : {-1.0L / 6, 3.0L / 40}) {
      series = product(series, negated_square);
      for (std::size_t m = 1; m <= order_; ++m) sum[m].v += factor * series[m].v;
    }
    return sum;
  }

  TruncatedSeries<Coefficient> conjugated(const TruncatedSeries<Coefficient>& series,
                                          const TruncatedSeries<Coefficient>& by) const {
    TruncatedSeries<Coefficient> inverse;
    std::ranges::transform(by, inverse.begin(), &Coefficient::inverse);
    return product(product(by, series), inverse);
  }

  // How large the coefficients of any part of the products so far may be.
  TruncatedSeries<long double> sizes() const {
    TruncatedSeries<long double> roots;
    std::ranges::transform(squared_sizes_, roots.begin(),
                           [](long double x) { return std::sqrt(x); });
    return squared(roots);
  }

  TruncatedSeries<long double> squared(const TruncatedSeries<long double>& series) const {
    TruncatedSeries<long double> result{};
    for (std::size_t m = 0; m <= order_; ++m) {
      for (std::size_t k = 0; k <= m; ++k) result[m] += series[k] * series[m - k];
    }
    return result;
  }

 private:
  static TruncatedSeries<Coefficient> zero() {
    TruncatedSeries<Coefficient> series;
    series.fill({0});
    return series;
  }

  TruncatedSeries<Coefficient> product(const TruncatedSeries<Coefficient>& later,
                                       const TruncatedSeries<Coefficient>& earlier) const {
    TruncatedSeries<Coefficient> result = zero();
    for (std::size_t m = 0; m <= order_; ++m) {
      for (std::size_t k = 0; k <= m; ++k) {
        const Coefficient part = later[k] * earlier[m - k];
        result[m].w += part.w;
        result[m].v += part.v;
      }
    }
    return result;
  }

  std::size_t order_;
  const std::stop_token& stop_;
  TruncatedSeries<long double> squared_sizes_{1};
};

}  // namespace

bool suits_power_series(const ReducedFrames& reduction, std::size_t order) {
  return order <= kMostSeriesOrder && !reduction.linear() && reduction.core.repeats == 1 &&
         std::ranges::none_of(reduction.core.unit, &ToggledFrame::driven);
}

std::vector<SeriesCoefficient> power_series_terms(const ReducedFrames& reduction, std::size_t order,
                                                  const std::stop_token& stop) {
  SeriesAlgebra algebra(order, stop);
  TruncatedSeries<Coefficient> series = algebra.logarithm(algebra.propagator(reduction.core.unit));
  if (!reduction.conjugator.empty())
    series = algebra.conjugated(series, algebra.propagator(reduction.conjugator));
  const TruncatedSeries<long double> sizes = algebra.sizes();
  const TruncatedSeries<long double> products = algebra.squared(sizes);
  const auto frames =
      static_cast<long double>(reduction.core.unit.size() + reduction.conjugator.size());
  constexpr long double kDouble = std::numeric_limits<double>::epsilon();
  std::vector<SeriesCoefficient> terms(order);
  for (std::size_t m = 1; m <= order; ++m) {
    SeriesCoefficient& term = terms[m - 1];
    term.value = reduction.multiple * series[m].v;
    // The frames came from doubles, the arithmetic rounds too, and the result becomes a double.
    term.error =
        2 * kDouble * reduction.full_weight * sizes[m - 1] +
        std::numeric_limits<long double>::epsilon() * frames * reduction.multiple * products[m] +
        m * kDouble * term.value.norm();
  }
  tidy(terms, reduction);
  return terms;
}

}  // namespace baht::spin_half
