#include "baht/core/su2/power_series.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "baht/core/model/error.h"

namespace baht::su2 {
namespace {

constexpr std::size_t kMostSeriesOrder = 6;

// Coefficients of λ⁰ to λ^order. The rest are 0.
template <class T>
using Truncated = std::array<T, kMostSeriesOrder + 1>;
using Coefficient = Quaternion<long double>;

class SeriesAlgebra {
 public:
  SeriesAlgebra(std::size_t order, const std::stop_token& stop) : order_(order), stop_(stop) {}

  Truncated<Coefficient> propagator(const Legs& legs) {
    Truncated<Coefficient> series = zero();
    series[0].w = 1;
    for (const Leg& leg : legs) {
      if (stop_.stop_requested()) throw Stopped();
      // exp(λf) = Σ (λf)ᵏ/k!, where f² is the number −|f|².
      const long double square = -leg.field.squaredNorm();
      Truncated<long double> factors{1, 1};
      for (std::size_t k = 2; k <= order_; ++k)
        factors[k] = factors[k - 2] * square / (k * (k - 1));
      Truncated<Coefficient> turned;
      for (std::size_t m = 0; m < order_; ++m) {
        const auto& [w, v] = series[m];
        turned[m] = {-dot(leg.field, v), w * leg.field + cross(leg.field, v)};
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
  Truncated<Coefficient> logarithm(Truncated<Coefficient> series) const {
    for (Coefficient& coefficient : series) coefficient.w = 0;
    const Truncated<Coefficient> negated_square = product(series, series);
    Truncated<Coefficient> sum = series;
    for (const long double factor : {-1.0L / 6, 3.0L / 40}) {
      series = product(series, negated_square);
      for (std::size_t m = 1; m <= order_; ++m) sum[m].v += factor * series[m].v;
    }
    return sum;
  }

  Truncated<Coefficient> conjugated(const Truncated<Coefficient>& series,
                                    const Truncated<Coefficient>& by) const {
    Truncated<Coefficient> inverse;
    std::ranges::transform(by, inverse.begin(), &Coefficient::inverse);
    return product(product(by, series), inverse);
  }

  // How large the coefficients of any part of the products so far may be.
  Truncated<long double> sizes() const {
    Truncated<long double> roots;
    std::ranges::transform(squared_sizes_, roots.begin(),
                           [](long double x) { return std::sqrt(x); });
    return squared(roots);
  }

  Truncated<long double> squared(const Truncated<long double>& series) const {
    Truncated<long double> result{};
    for (std::size_t m = 0; m <= order_; ++m) {
      for (std::size_t k = 0; k <= m; ++k) result[m] += series[k] * series[m - k];
    }
    return result;
  }

 private:
  static Truncated<Coefficient> zero() {
    Truncated<Coefficient> series;
    series.fill({0});
    return series;
  }

  Truncated<Coefficient> product(const Truncated<Coefficient>& later,
                                 const Truncated<Coefficient>& earlier) const {
    Truncated<Coefficient> result = zero();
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
  Truncated<long double> squared_sizes_{1};
};

}  // namespace

bool suits_power_series(const Reduction& reduction, std::size_t order) {
  return order <= kMostSeriesOrder && !reduction.linear() && reduction.core.repeats == 1 &&
         std::ranges::none_of(reduction.core.unit, &Leg::driven);
}

std::vector<Term> power_series_terms(const Reduction& reduction, std::size_t order,
                                     const std::stop_token& stop) {
  SeriesAlgebra algebra(order, stop);
  Truncated<Coefficient> series = algebra.logarithm(algebra.propagator(reduction.core.unit));
  if (!reduction.conjugator.empty())
    series = algebra.conjugated(series, algebra.propagator(reduction.conjugator));
  const Truncated<long double> sizes = algebra.sizes();
  const Truncated<long double> products = algebra.squared(sizes);
  const auto legs =
      static_cast<long double>(reduction.core.unit.size() + reduction.conjugator.size());
  constexpr long double kDouble = std::numeric_limits<double>::epsilon();
  std::vector<Term> terms(order);
  for (std::size_t m = 1; m <= order; ++m) {
    Term& term = terms[m - 1];
    term.value = reduction.multiple * series[m].v;
    // The legs came from doubles, the arithmetic rounds too, and the result becomes a double.
    term.error =
        2 * kDouble * reduction.full_weight * sizes[m - 1] +
        std::numeric_limits<long double>::epsilon() * legs * reduction.multiple * products[m] +
        m * kDouble * term.value.norm();
  }
  tidy(terms, reduction);
  return terms;
}

}  // namespace baht::su2
