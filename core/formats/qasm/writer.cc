#include "baht/core/formats/qasm/writer.h"

#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/notation/step_word.h"
#include "baht/core/formats/round_off.h"

namespace baht {
namespace {

std::string radians_text(double degrees) {
  if (degrees < 0) return "-" + radians_text(-degrees);
  if (degrees == 180) return "pi";
  if (degrees >= 1 && std::fmod(180, degrees) == 0) return fmt::format("pi/{}", 180 / degrees);
  return fmt::format("{}*pi/180", degrees);
}

std::string gate_text(const Pulse& pulse) {
  const double phase = reduced_phase(pulse.phase_deg);
  if (std::fmod(phase, 90) != 0) {
    return fmt::format("r({}, {})", radians_text(pulse.angle_deg), radians_text(phase));
  }
  const char axis = std::abs(phase) == 90 ? 'y' : 'x';
  const double angle = phase == 0 || phase == 90 ? pulse.angle_deg : -pulse.angle_deg;
  if (angle == 180) return {axis};
  if (angle == 90 && axis == 'x') return "sx";
  return fmt::format("r{}({})", axis, radians_text(angle));
}

}  // namespace

std::vector<std::string> to_qasm(const Sequence& steps) {
  std::vector<std::string> lines = {"OPENQASM 3.0;", "include \"stdgates.inc\";", "qubit[1] q;"};
  bool needs_r = false;
  for (const Step& step : steps) {
    poll_stop();
    std::string text;
    if (const auto* pulse = std::get_if<Pulse>(&step)) {
      text = gate_text(*pulse);
      needs_r |= text.starts_with("r(");
    } else if (const auto* rotation = std::get_if<ZRotation>(&step)) {
      text = fmt::format("rz({})", radians_text(rotation->angle_deg));
    } else if (const auto* delay = std::get_if<Delay>(&step)) {
      // OpenQASM has no picoseconds.
      const std::string time = exact_time(delay->seconds);
      text = fmt::format("delay[{}]",
                         time.ends_with("ps") ? fmt::format("{}s", delay->seconds) : time);
    } else {
      refuse(
          "the segment {} takes time, which a gate of OpenQASM cannot; write it as a pulse such "
          "as 180x, or convert to open-controls",
          to_word(std::get<Segment>(step)));
    }
    lines.push_back(text + " q[0];");
  }
  if (needs_r) {
    lines.insert(lines.begin() + 2, {"gate r(p0, p1) _gate_q_0 {",
                                     "  U(p0, -(pi/2) + p1, (pi/2) - p1) _gate_q_0;", "}"});
  }
  return lines;
}

}  // namespace baht
