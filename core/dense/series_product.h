// The propagator in the toggling frame, W(λ) = U(0)†·U(λ), as a power series.
#pragma once

#include <map>
#include <span>

#include "baht/core/dense/series_arithmetic.h"
#include "baht/core/dense/series_course.h"
#include "baht/core/dense/symmetry_legs.h"

namespace baht::dense {

/// The field is multiplied by `scale`·λ.
class SeriesProduct {
 public:
  /// The series of this many different pulses are kept.
  static constexpr std::size_t kKeptPulses = 16;

  SeriesProduct(const Course& course, SeriesArithmetic& arithmetic, double scale)
      : course_(course), arithmetic_(arithmetic), scale_(scale) {}

  /// W of the first cycles, with their groups folded.
  PowerSeries of_cycles(std::uint64_t cycles);
  /// The product of some of the legs of the first cycles.
  PowerSeries of_legs(std::span<const Leg> legs, std::uint64_t cycles);

  /// The algebra of a Fold, whose values are U(λ).
  using Value = PowerSeries;
  Value identity() const { return arithmetic_.one(); }
  void apply(Value& so_far, std::uint32_t element, int sign);
  void append(Value& so_far, const Value& later) { so_far = arithmetic_.times(later, so_far); }
  void settle(Value& /*value*/) const {}

 private:
  /// The field's phase in radians over an element.
  ComplexMatrix phases(std::uint32_t element, int sign) const;
  /// U(λ) of an element that is curved.
  PowerSeries pulse(std::uint32_t element, int sign);

  const Course& course_;
  SeriesArithmetic& arithmetic_;
  double scale_;
  std::map<std::pair<std::uint32_t, int>, PowerSeries> pulses_;
};

}  // namespace baht::dense
