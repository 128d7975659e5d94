#include "baht/core/backends/dense/magnus/series_product.h"

#include <numbers>

#include "baht/core/compile/fold.h"

namespace baht::dense {

ComplexMatrix SeriesProduct::phases(std::uint32_t element, int sign) const {
  return 2 * std::numbers::pi * scale_ * control_frame_.seconds(element) *
         control_frame_.field(sign);
}

PowerSeries SeriesProduct::pulse(std::uint32_t element, int sign) {
  const std::pair key(element, control_frame_.has_signal() ? sign : 0);
  if (const auto known = pulses_.find(key); known != pulses_.end()) return known->second;
  PowerSeries series = arithmetic_.exponential(
      2 * std::numbers::pi * control_frame_.generator(element), phases(element, sign));
  if (pulses_.size() < kKeptPulses) pulses_.emplace(key, series);
  return series;
}

void SeriesProduct::apply(Value& so_far, std::uint32_t element, int sign) {
  if (control_frame_.seconds(element) > 0) {
    if (control_frame_.curved(element, sign)) {
      append(so_far, pulse(element, sign));
      return;
    }
    append(so_far, arithmetic_.exponential(phases(element, sign)));
  }
  for (ComplexMatrix& coefficient : so_far) control_frame_.turn(element, coefficient);
}

PowerSeries SeriesProduct::of_cycles(std::uint64_t cycles) {
  PowerSeries series = Fold(control_frame_.program(), *this)(cycles);
  arithmetic_.apply(solve(series[0], control_frame_.identity()), series);
  series[0].setIdentity();
  return series;
}

PowerSeries SeriesProduct::of_frames(std::span<const FingerprintedFrame> frames,
                                     std::uint64_t cycles) {
  PowerSeries series = identity();
  ComplexMatrix control = control_frame_.identity();
  std::uint64_t step = 0;
  control_frame_.walk(0, cycles, control, [&](const TimedStep& stretch) {
    if (frames.empty() || frames.front().step != step++) return;
    const FingerprintedFrame& frame = frames.front();
    frames = frames.subspan(1);
    if (frame.straight()) {
      append(series, arithmetic_.exponential(control_frame_.toggled(
                         frame.weight * phases(stretch.element, stretch.sign), stretch.before)));
      return;
    }
    PowerSeries curve = pulse(stretch.element, stretch.sign);
    arithmetic_.apply(stretch.after.adjoint(), curve);
    arithmetic_.apply(curve, stretch.before);
    curve[0].setIdentity();
    append(series, curve);
  });
  return series;
}

}  // namespace baht::dense
