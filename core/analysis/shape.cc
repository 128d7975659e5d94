#include "baht/core/analysis/shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace baht {

using enum Parameter;

Scaled take_scale(const Setup& setup, const Point& point) {
  Scaled scaled{.shape = point, .field_hz = point.detuning_hz()};
  Point& shape = scaled.shape;
  if (point.epsilon_hz() != 0) {
    // A power of two divides exactly, which matters where the two fields nearly cancel.
    const double larger = std::max(std::abs(point.detuning_hz()), std::abs(point.epsilon_hz()));
    scaled.field_hz = std::ldexp(1.0, std::ilogb(larger));
  }
  shape[kDetuning] = scaled.field_hz == 0 ? 1 : point.detuning_hz() / scaled.field_hz;
  shape[kEpsilon] = scaled.field_hz == 0 ? 0 : point.epsilon_hz() / scaled.field_hz;
  if (setup.scales_with_duration()) {
    const Program& program = setup.program();
    shape[kDuration] = 1;
    shape[kTau] = 1 / (static_cast<double>(point.cycles(program)) * program.cycle().length.units);
  }
  scaled.lambda = std::numbers::pi_v<long double> * scaled.field_hz * point.duration_s();
  return scaled;
}

bool one_shape(const Setup& setup) {
  const Grid& grid = setup.grid();
  return std::all_of(grid.axes().begin(), grid.axes().end(), [&](const Axis& axis) {
    if (axis.parameter == kDetuning) return !grid.given(kEpsilon);
    return (axis.parameter == kDuration || axis.parameter == kTau) && setup.scales_with_duration();
  });
}

}  // namespace baht
