// The Magnus series of one bare spin ½ at each point of a grid, for the analyses that are built on
// it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "baht/core/analysis/magnus.h"
#include "baht/core/analysis/shape.h"
#include "baht/core/su2/radius.h"
#include "baht/core/su2/term.h"

namespace baht {

struct Series {
  /// H̄⁽ᵐ⁾ = value·S in Hz, from order 1.
  std::vector<su2::Term> terms_hz;
  /// A warning, if the series is not known to converge.
  std::optional<std::string> warning;
};

class SeriesSource {
 public:
  /// Takes what check_series has passed, and refuses what the method cannot take.
  SeriesSource(std::shared_ptr<const Setup> setup, std::uint64_t order, Method method);

  Series at(const Point& point, const std::stop_token& stop) const;
  double seconds_per_point() const;

 private:
  struct Unscaled {
    std::vector<su2::Term> terms;
    /// Infinite if it is known to be past every point.
    su2::Radius radius;
  };

  Unscaled expand(const Point& shape, const std::stop_token& stop) const;
  double permutation_seconds() const;

  std::shared_ptr<const Setup> setup_;
  std::size_t order_;
  Method method_;
  // No point has a larger |λ|.
  double reach_ = 0;
  ByShape<Unscaled> known_;
};

}  // namespace baht
