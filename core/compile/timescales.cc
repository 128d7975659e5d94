#include "baht/core/compile/timescales.h"

#include <cmath>
#include <limits>

namespace baht {
namespace {

double spread_of(const Channel& channel, const System& system) {
  double spread = 0;
  for (const std::size_t spin : channel.spins) {
    spread += channel.transition.empty() ? 2 * system.spins[spin].spin : 1;
  }
  return spread;
}

}  // namespace

Timescales timescales(const Program& program, const Point& point, double negligible_s) {
  Timescales scales{.shortest_s = std::numeric_limits<double>::infinity()};
  for (const Element& element : program.elements) {
    const std::optional<Evolution> evolution = evolution_of(element);
    const double seconds = evolution ? point.seconds(evolution->length) : 0;
    if (!evolution || seconds <= negligible_s) continue;
    const Rotation turn = point.control(*evolution);
    scales.shortest_s = std::min(scales.shortest_s, seconds);
    scales.control_hz =
        std::max(scales.control_hz, std::hypot(turn.angle_deg, turn.z_deg) / (360 * seconds));
  }
  return scales;
}

double drive_band(const CompiledExperiment& compiled, Point point, double sz_spread) {
  const Program& program = compiled.program();
  point[Parameter::kAngleError] = 0;
  const auto band_of = [&](const Element& element) {
    const auto* evolution = std::get_if<Evolution>(&element);
    if (evolution == nullptr) return 0.0;
    const Rotation turn = point.control(*evolution);
    const double spread =
        turn.channel == 0
            ? sz_spread
            : spread_of(compiled.system().channels[turn.channel - 1], compiled.system());
    return std::abs(turn.angle_deg) / 360 * spread;
  };
  std::vector<double> passages;
  passages.reserve(program.passages.size());
  for (const LoopBody& passage : program.passages) {
    double band = 0;
    for (const Operation& operation : passage.operations) {
      band += operation.passes == 0
                  ? band_of(program.elements[operation.index])
                  : static_cast<double>(operation.passes) * passages[operation.index];
    }
    passages.push_back(band);
  }
  return passages.back() * static_cast<double>(point.cycles(program));
}

}  // namespace baht
