// The Magnus series of one bare spin ½ at each point of a grid, by whichever method suits.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "baht/core/backends/magnus.h"
#include "baht/core/backends/spin_half/magnus/coefficient.h"
#include "baht/core/backends/spin_half/magnus/radius.h"
#include "baht/core/compile/scaling.h"
#include "baht/core/model/magnus_method.h"

namespace baht::spin_half {

struct Series {
  /// H̄⁽ᵐ⁾ = value·S in Hz, from order 1.
  std::vector<SeriesCoefficient> terms_hz;
  std::optional<Divergence> divergence;
};

class SeriesExpander {
 public:
  /// Refuses what the method cannot take.
  SeriesExpander(std::shared_ptr<const CompiledExperiment> compiled, std::uint64_t order,
                 Method method);

  Series at(const Point& point, const std::stop_token& stop) const;
  double seconds_per_point() const;

 private:
  struct Unscaled {
    std::vector<SeriesCoefficient> terms;
    /// Infinite if it is known to be past every point.
    Radius radius;
  };

  Unscaled expand(const Point& normalised, const std::stop_token& stop) const;
  double permutation_seconds() const;

  std::shared_ptr<const CompiledExperiment> compiled_;
  std::size_t order_;
  Method method_;
  // No point has a larger |λ|.
  double reach_ = 0;
  MemoByScaledPoint<Unscaled> known_;
};

}  // namespace baht::spin_half
