// The coupling vector of any spin system, as defined in analysis/coupling.h.
#pragma once

#include <memory>
#include <stop_token>

#include "baht/core/model/setup.h"

namespace baht::dense {

/// Where a batch's results go. Those that are null are not computed, where that saves time.
struct CouplingColumns {
  double* alpha = nullptr;
  double* x = nullptr;
  double* y = nullptr;
  double* z = nullptr;
  double* gap = nullptr;
};

/// Any thread may call it. Its first call refuses what takes operators to see: a gate that is not
/// unitary, a signal of 0, and an ε at which the logarithm may wrap anywhere on the grid.
class CouplingKernel {
 public:
  explicit CouplingKernel(std::shared_ptr<const Setup> setup);
  ~CouplingKernel();

  void exact(const PointBatch& batch, const CouplingColumns& out,
             const std::stop_token& stop) const;
  /// Writes alpha with H₀ = 0 and a vanishing signal.
  void first_order(const PointBatch& batch, double* out, const std::stop_token& stop) const;

  double seconds_per_point() const;
  double held_bytes() const;
  double working_bytes() const;

 private:
  // Keeps Eigen out of the analyses.
  struct Parts;
  std::unique_ptr<const Parts> parts_;
};

}  // namespace baht::dense
