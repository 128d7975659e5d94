// What the Magnus terms, and evolution under their sum, ask of a backend. analysis/magnus.h and
// analysis/dynamics.h define both.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "baht/core/backends/convergence.h"
#include "baht/core/numerics/linear_algebra.h"

namespace baht {

/// That a point lies at or past the radius of its series.
struct Divergence {
  Radius::Kind radius_kind = Radius::kExact;
  double radius_s = 0;
};

/// One term H̄⁽ᵐ⁾.
struct MagnusTerm {
  /// The spectral norm, if it was wanted.
  double norm_hz = 0;
  /// Tr(H̄·Sₖ)/Tr Sₖ².
  Components components_hz{};
  double error_hz = 0;
  /// If the matrix was wanted, it is size_hz·direction, with this error in the Frobenius norm. The
  /// pointer holds while the term is being visited.
  const ComplexMatrix* direction = nullptr;
  double size_hz = 0;
  double matrix_error_hz = 0;
};

class MagnusSolver {
 public:
  struct Wanted {
    bool norm = true;
    bool matrix = false;
  };
  using Visit = std::function<void(std::size_t order, const MagnusTerm&)>;

  virtual ~MagnusSolver() = default;

  /// Visits each term from order 1. Refuses one that is too large for a double.
  virtual std::optional<Divergence> expand(const Point& point, Wanted wanted, const Visit& visit,
                                           const std::stop_token& stop) const = 0;
  virtual Workload workload() const = 0;
};

/// Evolution under the terms up to some order. The caller sets the first two members.
struct TruncatedEvolution {
  std::uint64_t order = 1;
  bool wants_fidelity = true;
  /// ⟨S⟩ over its largest value.
  Components spin{};
  /// Jozsa's, with the exact state.
  double fidelity = 0;
  /// Whether rounding leaves its phase only 3 to 7 digits. With fewer, it is refused.
  bool imprecise = false;
};

struct ExactEvolution {
  Components spin{};
  /// Only looked for if some truncation was asked for.
  std::optional<Divergence> divergence;
};

class DynamicsSolver {
 public:
  virtual ~DynamicsSolver() = default;

  virtual ExactEvolution evolve(const Point& point, std::span<TruncatedEvolution> truncations,
                                const std::stop_token& stop) const = 0;
  virtual Workload workload(std::size_t truncations) const = 0;
};

/// For backends. Refuses a term whose size and error together, `extent_hz`, do not fit in a double.
void check_term(long double extent_hz, std::size_t order);

/// For backends. Refuses an order whose propagator is uncertain by too many turns, and otherwise
/// returns whether it is imprecise.
bool check_phase(long double error_turns, std::uint64_t order, double duration_s);

}  // namespace baht
