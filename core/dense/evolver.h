// The propagator of a sequence on any spin system, and what a signal adds to it.
#pragma once

#include <memory>
#include <stop_token>

#include "baht/core/dense/operators.h"
#include "baht/core/model/lazy.h"
#include "baht/core/model/setup.h"

namespace baht::dense {

class Compiled;

/// Making one costs nothing: the operators are built, and refused, on first use. Any thread may
/// call it.
class Evolver {
 public:
  explicit Evolver(std::shared_ptr<const Setup> setup) : setup_(std::move(setup)) {}

  const Setup& setup() const { return *setup_; }
  const Operators& operators() const;
  const Compiled& compiled() const;

  /// U of the whole sequence, with its repeats, under H₀ + s·ε·signal. Without `with_h0` both are
  /// left out, which gives the control's propagator U_c.
  ComplexMatrix propagator(const Point& point, bool with_h0, const std::stop_token& stop) const;

  /// Rough costs of one walk through the sequence, as in Job.
  double seconds_per_point() const;
  double held_bytes() const { return held_bytes(static_cast<double>(setup_->grid().points())); }
  /// Each different point adds to the caches, until they are full.
  double held_bytes(double points) const;
  double working_bytes() const;

 private:
  std::shared_ptr<const Setup> setup_;
  Lazy<std::shared_ptr<const Compiled>> compiled_;
};

}  // namespace baht::dense
