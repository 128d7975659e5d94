#include "baht/core/numerics/series_growth.h"

#include <cmath>

namespace baht {

// Where two eigenvalues of W meet, the logarithm grows as (λ − λ*)^(−1/2), so a coefficient goes as
// |λ*|^(−m)/√m. Singularities come in pairs whose shares beat, so the line is drawn through the
// highest point of an early and of a late stretch of orders.
std::optional<double> radius_from_growth(std::span<const double> sizes) {
  const std::size_t count = sizes.size();
  if (count < 6) return std::nullopt;
  const auto height = [&](std::size_t m) {
    return std::log(sizes[m - 1]) + std::log(static_cast<double>(m)) / 2;
  };
  double slope = 0;
  const auto highest = [&](std::size_t first, std::size_t last) {
    std::size_t best = first;
    for (std::size_t m = first + 1; m <= last; ++m) {
      if (height(m) - height(best) > slope * static_cast<double>(m - best)) best = m;
    }
    return best;
  };
  for (int round = 0; round < 8; ++round) {
    const std::size_t early = highest(count / 3, count / 2 + 1);
    const std::size_t late = highest(count - count / 4, count);
    if (sizes[early - 1] == 0 || sizes[late - 1] == 0) return std::nullopt;
    slope = (height(late) - height(early)) / static_cast<double>(late - early);
  }
  return std::exp(-slope);
}

}  // namespace baht
