// What the coupling factor asks of a backend: the vector a of analysis/coupling.h, a batch at a
// time.
#pragma once

#include <stop_token>

#include "baht/core/base/workload.h"
#include "baht/core/compile/point.h"

namespace baht {

/// Where a batch's results go. Those that are null are not computed, where that saves time.
struct CouplingColumns {
  double* alpha = nullptr;
  double* x = nullptr;
  double* y = nullptr;
  double* z = nullptr;
  double* gap = nullptr;
};

/// Refuses a signal of 0, and an ε at which the logarithm may wrap anywhere on the grid: when it is
/// made or, if that takes operators to see, at its first call.
class CouplingSolver {
 public:
  virtual ~CouplingSolver() = default;

  virtual void exact(const PointBatch& batch, const CouplingColumns& out,
                     const std::stop_token& stop) const = 0;
  /// Writes alpha with H₀ = 0 and a vanishing signal.
  virtual void first_order(const PointBatch& batch, double* out,
                           const std::stop_token& stop) const = 0;
  virtual Workload workload() const = 0;
};

}  // namespace baht
