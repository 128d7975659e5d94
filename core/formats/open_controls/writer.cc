#include "baht/core/formats/open_controls/writer.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/notation/step_word.h"
#include "baht/core/formats/round_off.h"

namespace baht {
namespace {

/// Between −180° and 180°.
double phase_sum(double first_deg, double second_deg) {
  const double first = reduced_phase(first_deg);
  const double second = reduced_phase(second_deg);
  // Adding 0 turns −0 into 0.
  return 0.0 +
         without_round_off(std::remainder(first + second, 360), std::abs(first) + std::abs(second));
}

}  // namespace

std::vector<std::string> to_open_controls(const Sequence& steps) {
  constexpr double kTurn = 2 * std::numbers::pi;
  double most_hz = 0;
  for (const Step& step : steps) {
    if (const auto* segment = std::get_if<Segment>(&step)) {
      most_hz = std::max(most_hz, std::abs(segment->rabi_hz));
    } else if (const auto* pulse = std::get_if<Pulse>(&step)) {
      refuse("the pulse {} takes no time, which Open Controls cannot hold; give rabi_hz",
             to_word(*pulse));
    }
  }
  std::vector<std::string> lines = {
      "azimuthal_angles,detuning,duration,maximum_rabi_rate,rabi_rates"};
  double turned_deg = 0;
  for (const Step& step : steps) {
    poll_stop();
    if (const auto* rotation = std::get_if<ZRotation>(&step)) {
      turned_deg = phase_sum(turned_deg, rotation->angle_deg);
      continue;
    }
    const auto* delay = std::get_if<Delay>(&step);
    const Segment segment = delay != nullptr ? Segment{*delay} : std::get<Segment>(step);
    const bool driven = segment.rabi_hz != 0;
    double phase_deg = phase_sum(segment.phase_deg, (segment.rabi_hz < 0 ? 180 : 0) - turned_deg);
    if (phase_deg < 0) phase_deg += 360;
    if (!std::isfinite(most_hz * kTurn) || !std::isfinite(segment.z_hz * kTurn)) {
      refuse("the segment {} is too fast to write in rad/s", to_word(segment));
    }
    lines.push_back(
        fmt::format("{},{},{},{},{}", driven ? phase_deg / 360 * kTurn : 0, segment.z_hz * kTurn,
                    segment.length.seconds, most_hz * kTurn,
                    driven ? without_round_off(std::abs(segment.rabi_hz) / most_hz) : 0));
  }
  if (std::abs(turned_deg) > 1e-10) {
    refuse(
        "the z rotations leave {} degrees that take no time, which Open Controls cannot hold; "
        "end with {}z, or write them as segments such as 25ns~10MHz@z",
        turned_deg, -turned_deg);
  }
  return lines;
}

}  // namespace baht
