#include "baht/core/analysis/shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace baht {
namespace {

using enum Parameter;

// A path holds up to 12 cycles, and half as many again in its tail.
double steps_in_path(const Setup& setup) {
  const double cycles =
      setup.grid().bounds(kRepeats).second * static_cast<double>(setup.program().cycles);
  return std::min(cycles, 18.0) * setup.program().cycle().unfolded;
}

}  // namespace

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

double Scaled::duration_at(double size) const {
  return field_hz == 0 ? HUGE_VAL : size / (std::numbers::pi * std::abs(field_hz));
}

double radius_seconds(const Setup& setup) {
  return 1e-4 + 3e-6 * std::min(steps_in_path(setup), 2 * setup.program().cycle().unfolded);
}

double radius_bytes(const Setup& setup) { return 1e5 + 200 * steps_in_path(setup); }

double per_point(const Setup& setup, double seconds_per_shape) {
  const Grid& grid = setup.grid();
  const bool one_shape = std::all_of(grid.axes().begin(), grid.axes().end(), [&](const Axis& axis) {
    if (axis.parameter == kDetuning) return !grid.given(kEpsilon);
    return (axis.parameter == kDuration || axis.parameter == kTau) && setup.scales_with_duration();
  });
  return one_shape ? seconds_per_shape / static_cast<double>(grid.points()) : seconds_per_shape;
}

}  // namespace baht
