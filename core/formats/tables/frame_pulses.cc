#include "baht/core/formats/tables/frame_pulses.h"

#include <array>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/angle.h"

namespace baht {
namespace {

/// Where the pulses so far have taken the x, y and z axes.
using RotatedAxes = std::array<Components, 3>;

/// Appends the pulse, if any, that takes `frame` to +z.
void turn_to(const Components& frame, RotatedAxes& axes, Sequence& steps) {
  Components now{};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t k = 0; k < 3; ++k) now[k] += frame[i] * axes[i][k];
  }
  const double length = std::hypot(now[0], now[1], now[2]);
  const double across = std::hypot(now[0], now[1]);
  const bool along_z = across < 1e-12;
  if (along_z && now[2] > 0) return;
  const double cosine = along_z ? -1 : now[2] / length;
  const double sine = along_z ? 0 : across / length;
  const auto tidy = [](double part) { return std::abs(part) < 1e-15 ? 0 : part; };
  const double nx = along_z ? 1 : tidy(now[1] / across);
  const double ny = along_z ? 0 : tidy(-now[0] / across);
  for (Components& axis : axes) {
    const auto [x, y, z] = axis;
    const double kept = (nx * x + ny * y) * (1 - cosine);
    axis = {x * cosine + ny * z * sine + nx * kept, y * cosine - nx * z * sine + ny * kept,
            z * cosine + (nx * y - ny * x) * sine};
  }
  const double phase = degrees_from_radians(std::atan2(ny, nx));
  steps.emplace_back(
      Pulse{degrees_from_radians(std::atan2(sine, cosine)), phase < 0 ? phase + 360 : phase});
}

}  // namespace

Sequence pulses_for_frames(std::span<const Frame> frames, std::uint64_t most_steps) {
  RotatedAxes axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Sequence steps;
  for (const Frame& frame : frames) {
    poll_stop();
    turn_to(frame.field, axes, steps);
    if (frame.length != Delay{}) steps.emplace_back(frame.length);
    if (steps.size() > most_steps) {
      refuse("the frames and the pulses between them are past the limit of {} steps", most_steps);
    }
  }
  turn_to({0, 0, 1}, axes, steps);
  const double left = degrees_from_radians(std::atan2(axes[0][1], axes[0][0]));
  if (std::abs(left) > 1e-10) steps.emplace_back(ZRotation{left == 180 ? left : -left});
  return steps;
}

}  // namespace baht
