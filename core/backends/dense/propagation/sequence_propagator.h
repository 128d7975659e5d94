// The propagator of a sequence on any spin system, and what a signal adds to it.
#pragma once

#include <memory>
#include <stop_token>

#include "baht/core/base/lazy.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/operators/operators.h"

namespace baht::dense {

class EigensystemCache;

/// Making one costs nothing: the operators are built, and refused, on first use. Any thread may
/// call it.
class SequencePropagator {
 public:
  explicit SequencePropagator(std::shared_ptr<const CompiledExperiment> compiled)
      : compiled_(std::move(compiled)) {}

  const CompiledExperiment& compiled() const { return *compiled_; }
  const Operators& operators() const;
  const EigensystemCache& cache() const;

  /// U of the whole sequence, with its repeats, under H₀ + s·ε·signal. Without `with_h0` both are
  /// left out, which gives the control's propagator U_c.
  ComplexMatrix propagator(const Point& point, bool with_h0, const std::stop_token& stop) const;

  /// Rough costs of one propagation, as in Job.
  double seconds_per_point() const;
  double held_bytes() const { return held_bytes(static_cast<double>(compiled_->grid().points())); }
  /// Each different point adds to the caches, until they are full.
  double held_bytes(double points) const;
  double working_bytes() const;

 private:
  std::shared_ptr<const CompiledExperiment> compiled_;
  Lazy<std::shared_ptr<const EigensystemCache>> cache_;
};

}  // namespace baht::dense
