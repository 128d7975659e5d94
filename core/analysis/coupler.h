// The coupling vector at a batch of points, for every analysis that reports alpha.
#pragma once

#include <memory>
#include <optional>
#include <stop_token>

#include "baht/core/dense/coupling.h"
#include "baht/core/model/setup.h"
#include "baht/core/su2/coupling_kernel.h"

namespace baht {

/// Refuses frames whose signals are all 0.
void require_signal(const Program& program);

class Coupler {
 public:
  /// Refuses a signal that is 0, or so large that the logarithm may wrap. For any system but
  /// one spin ½, the first call below does that.
  explicit Coupler(std::shared_ptr<const Setup> setup);

  void exact(const PointBatch& batch, su2::CouplingBatch& a, const std::stop_token& stop) const;
  /// The same into columns, with alpha_gap.
  void exact(const PointBatch& batch, const dense::CouplingColumns& out,
             const std::stop_token& stop) const;
  /// Writes alpha with H₀ = 0 and a vanishing signal.
  void first_order(const PointBatch& batch, double* out, const std::stop_token& stop = {}) const;

  /// Rough costs, as in Job.
  double seconds_per_point() const;
  std::size_t points_together() const;
  double held_bytes() const { return dense_ ? dense_->held_bytes() : 0; }
  double working_bytes() const { return dense_ ? dense_->working_bytes() : 0; }

 private:
  /// For one bare spin ½. Without the vector, only alpha need be set.
  void spin_half(const PointBatch& batch, bool with_vector, su2::CouplingBatch& a,
                 const std::stop_token& stop) const;

  std::shared_ptr<const Setup> setup_;
  // Null for one bare spin ½, which the rest is for.
  std::shared_ptr<const dense::CouplingKernel> dense_;
  su2::Tape tape_;
  std::optional<su2::CouplingHarmonics> harmonics_;
  // First-order theory does not see the detuning, nor a duration that only scales the sequence.
  std::optional<double> fixed_first_order_;
};

}  // namespace baht
