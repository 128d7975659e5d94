#include "baht/core/dense/series_product.h"

#include <numbers>

#include "baht/core/model/fold.h"

namespace baht::dense {

ComplexMatrix SeriesProduct::phases(std::uint32_t element, int sign) const {
  return 2 * std::numbers::pi * scale_ * course_.seconds(element) * course_.field(sign);
}

PowerSeries SeriesProduct::pulse(std::uint32_t element, int sign) {
  const std::pair key(element, course_.has_signal() ? sign : 0);
  if (const auto known = pulses_.find(key); known != pulses_.end()) return known->second;
  PowerSeries series = arithmetic_.exponential(2 * std::numbers::pi * course_.generator(element),
                                               phases(element, sign));
  if (pulses_.size() < kKeptPulses) pulses_.emplace(key, series);
  return series;
}

void SeriesProduct::apply(Value& so_far, std::uint32_t element, int sign) {
  if (course_.seconds(element) > 0) {
    if (course_.curved(element, sign)) {
      append(so_far, pulse(element, sign));
      return;
    }
    append(so_far, arithmetic_.exponential(phases(element, sign)));
  }
  for (ComplexMatrix& coefficient : so_far) course_.turn(element, coefficient);
}

PowerSeries SeriesProduct::of_cycles(std::uint64_t cycles) {
  PowerSeries series = Fold(course_.program(), *this)(cycles);
  arithmetic_.apply(solve(series[0], course_.identity()), series);
  series[0].setIdentity();
  return series;
}

PowerSeries SeriesProduct::of_legs(std::span<const Leg> legs, std::uint64_t cycles) {
  PowerSeries series = identity();
  ComplexMatrix control = course_.identity();
  std::uint64_t step = 0;
  course_.walk(0, cycles, control, [&](const Stretch& stretch) {
    if (legs.empty() || legs.front().step != step++) return;
    const Leg& leg = legs.front();
    legs = legs.subspan(1);
    if (leg.straight()) {
      append(series, arithmetic_.exponential(course_.toggled(
                         leg.weight * phases(stretch.element, stretch.sign), stretch.before)));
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
