#include "baht/core/compile/scaling.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace baht {
namespace {

using enum Parameter;

// The toggling frames hold up to 12 cycles, and half as many again in its tail.
double toggled_steps(const CompiledExperiment& compiled) {
  const double cycles =
      compiled.grid().bounds(kRepeats).second * static_cast<double>(compiled.program().cycles);
  return std::min(cycles, 18.0) * compiled.program().cycle().unfolded;
}

}  // namespace

ScaledPoint take_scale(const CompiledExperiment& compiled, const Point& point) {
  ScaledPoint scaled{.normalised = point, .field_hz = point.detuning_hz()};
  Point& normalised = scaled.normalised;
  if (point.epsilon_hz() != 0) {
    // A power of two divides exactly, which matters where the two fields nearly cancel.
    const double larger = std::max(std::abs(point.detuning_hz()), std::abs(point.epsilon_hz()));
    scaled.field_hz = std::ldexp(1.0, std::ilogb(larger));
  }
  normalised[kDetuning] = scaled.field_hz == 0 ? 1 : point.detuning_hz() / scaled.field_hz;
  normalised[kEpsilon] = scaled.field_hz == 0 ? 0 : point.epsilon_hz() / scaled.field_hz;
  if (compiled.scales_with_duration()) {
    const Program& program = compiled.program();
    normalised[kDuration] = 1;
    normalised[kTau] =
        1 / (static_cast<double>(point.cycles(program)) * program.cycle().length.units);
  }
  scaled.lambda = std::numbers::pi_v<long double> * scaled.field_hz * point.duration_s();
  return scaled;
}

double ScaledPoint::duration_at(double size) const {
  return field_hz == 0 ? HUGE_VAL : size / (std::numbers::pi * std::abs(field_hz));
}

double radius_seconds(const CompiledExperiment& compiled) {
  return 1e-4 + 3e-6 * std::min(toggled_steps(compiled), 2 * compiled.program().cycle().unfolded);
}

double radius_bytes(const CompiledExperiment& compiled) {
  return 1e5 + 200 * toggled_steps(compiled);
}

double per_point(const CompiledExperiment& compiled, double seconds_per_normalised) {
  const Grid& grid = compiled.grid();
  const bool one_normalised =
      std::all_of(grid.axes().begin(), grid.axes().end(), [&](const Axis& axis) {
        if (axis.parameter == kDetuning) return !grid.given(kEpsilon);
        return (axis.parameter == kDuration || axis.parameter == kTau) &&
               compiled.scales_with_duration();
      });
  return one_normalised ? seconds_per_normalised / static_cast<double>(grid.points())
                        : seconds_per_normalised;
}

}  // namespace baht
