// What the question of convergence asks of a backend: the true radius of the Magnus series, and the
// symmetries of the toggling frames that decide it.
#pragma once

#include <string>

#include "baht/core/backends/coupling.h"

namespace baht {

struct Radius {
  /// Rounding grows with |Im λ|. It can blur a singularity to an estimate, or hide all of them.
  enum Kind { kExact, kAtLeast, kEstimate };

  /// |λ*|, which may be infinite.
  double value = 0;
  Kind kind = kExact;
};

/// Frames may be split or merged to show one.
struct Symmetries {
  /// All frames commute: the series stops at order 1.
  bool commuting = false;
  /// Frames pair as H, −H with equal times, also after a cyclic shift: every term is 0.
  bool rapid_echo = false;
  /// Cancelling such neighbours again and again leaves nothing: every term is 0.
  bool nested_echo = false;
  /// The frames read the same backwards: even orders are 0.
  bool mirror = false;
};

/// Such as "commuting+mirror", or "none".
std::string to_text(const Symmetries& symmetries);

struct Convergence {
  /// 2π Σ‖Hᵢ‖τᵢ.
  double norm_integral = 0;
  Symmetries symmetries;
  /// The duration at which the series starts to diverge.
  double radius_s = 0;
  Radius::Kind radius_kind = Radius::kExact;
  /// Whether first-order theory's alpha is right at every scale of H₀.
  bool aht_exact = false;
};

class ConvergenceSolver {
 public:
  virtual ~ConvergenceSolver() = default;

  virtual Convergence at(const Point& point, const std::stop_token& stop) const = 0;
  /// The one that it tries alpha with, for the same experiment.
  virtual const CouplingSolver& coupling() const = 0;
  /// Of both.
  virtual Workload workload() const = 0;
};

}  // namespace baht
