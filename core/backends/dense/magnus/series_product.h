// The propagator in the toggling frame, W(λ) = U(0)†·U(λ), as a power series.
#pragma once

#include <map>
#include <span>

#include "baht/core/backends/dense/magnus/control_frame.h"
#include "baht/core/backends/dense/magnus/fingerprints.h"
#include "baht/core/numerics/matrix_series.h"

namespace baht::dense {

/// The field is multiplied by `scale`·λ.
class SeriesProduct {
 public:
  /// The series of this many different pulses are kept.
  static constexpr std::size_t kKeptPulses = 16;

  SeriesProduct(const ControlFrame& control_frame, SeriesArithmetic& arithmetic, double scale)
      : control_frame_(control_frame), arithmetic_(arithmetic), scale_(scale) {}

  /// W of the first cycles, with their groups folded.
  PowerSeries of_cycles(std::uint64_t cycles);
  /// The product of some of the frames of the first cycles.
  PowerSeries of_frames(std::span<const FingerprintedFrame> frames, std::uint64_t cycles);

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

  const ControlFrame& control_frame_;
  SeriesArithmetic& arithmetic_;
  double scale_;
  std::map<std::pair<std::uint32_t, int>, PowerSeries> pulses_;
};

}  // namespace baht::dense
