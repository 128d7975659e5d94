#include "baht/core/compile/drives.h"

#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"

namespace baht {

Drives::Drives(const System& system, const Grid& grid, bool errors_vary)
    : system_(system),
      has_rabi_(grid.given(Parameter::kRabi)),
      errors_vary_(errors_vary || grid.swept(Parameter::kAngleError)),
      fixed_error_(grid.bounds(Parameter::kAngleError).first) {}

std::uint32_t Drives::channel(const std::string& name) const {
  if (name.empty()) return 0;
  const std::string wanted = lower_case(name);
  for (std::uint32_t i = 0; i < system_.channels.size(); ++i) {
    if (system_.channels[i].name == wanted) return i + 1;
  }
  std::string known;
  for (const Channel& other : system_.channels) {
    known += (known.empty() ? "" : ", ") + quote(other.name);
  }
  refuse("sequence uses the channel {}, but {}", quote(name),
         known.empty() ? "no system defines one; give a system with that channel"
                       : "the system only has " + known);
}

Element Drives::element(const Pulse& pulse) const {
  Rotation turn{.angle_deg = pulse.angle_deg,
                .phase_deg = pulse.phase_deg,
                .channel = channel(pulse.channel)};
  const double turns = std::abs(pulse.angle_deg) / 360;
  if (turn.channel != 0) {
    if (const auto rabi_hz = system_.channels[turn.channel - 1].rabi_hz)
      return Evolution{{.seconds = turns / *rabi_hz}, turn};
  }
  if (has_rabi_) return Evolution{{.turns = turns}, turn};
  if (errors_vary_) return Evolution{{}, turn};
  turn.angle_deg *= 1 + fixed_error_;
  return turn;
}

Element Drives::element(const ZRotation& rotation) const {
  return Rotation{.z_deg = rotation.angle_deg, .channel = channel(rotation.channel)};
}

Element Drives::element(const Segment& segment) const {
  return Evolution{{segment.length.taus, segment.length.seconds},
                   {.phase_deg = segment.phase_deg, .channel = channel(segment.channel)},
                   segment.rabi_hz,
                   segment.z_hz};
}

Duration Drives::width(const Step& step) const {
  std::optional<Evolution> evolution;
  if (const auto* pulse = std::get_if<Pulse>(&step)) evolution = evolution_of(element(*pulse));
  if (const auto* segment = std::get_if<Segment>(&step))
    evolution = evolution_of(element(*segment));
  return evolution && evolution->is_pulse() ? evolution->length : Duration{};
}

}  // namespace baht
