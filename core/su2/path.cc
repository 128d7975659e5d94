#include "baht/core/su2/path.h"

#include "baht/core/model/stop.h"

namespace baht::su2 {
namespace {

// Cycles of 90° pulses close within 4 passes, and those with 30° phases within 12.
constexpr std::uint64_t kMostCyclesInUnit = 12;

class Toggler {
 public:
  Toggler(const Program& program, const Point& point) : program_(program), point_(point) {
    rotations_.reserve(program.elements.size());
    for (const Element& element : program.elements) {
      poll_stop();
      rotations_.push_back(control_rotation(program, element, point));
    }
  }

  // Adds cycles to `legs`, as if the sequence started with them, and returns their control.
  Rotation cycles(std::uint64_t count, Legs& legs) const {
    Rotation control = Rotation::Identity();
    for (std::uint64_t cycle = 0; cycle < count; ++cycle) {
      unfold_cycle(program_, cycle, [&](std::uint32_t element, int sign) {
        poll_stop();
        const Element& step = program_.elements[element];
        if (const auto evolution = evolution_of(step); evolution && evolution->length != Span{}) {
          legs.push_back(leg(*evolution, sign).turned(control.transpose()));
        }
        if (!std::holds_alternative<Wait>(step)) control = rotations_[element] * control;
      });
    }
    return control;
  }

 private:
  Leg leg(const Evolution& evolution, int sign) const {
    const Triple<long double> field = point_.detuning_hz() * widened(evolution.field) +
                                      sign * point_.epsilon_hz() * widened(evolution.signal);
    Leg leg{field * (1.0L * point_.seconds(evolution.length) / point_.duration_s())};
    // A control along z commutes with the field, and drops out.
    if (const Turn turn = point_.control(evolution); turn.angle_deg != 0)
      leg.drive = half_angle(turn);
    return leg;
  }

  const Program& program_;
  const Point& point_;
  std::vector<Rotation> rotations_;
};

// The fewest passes of `control` that do nothing, or 1 if it takes more than `most`.
std::uint64_t closing_passes(const Rotation& control, std::uint64_t most) {
  Rotation power = control;
  for (std::uint64_t passes = 1; passes <= most; ++passes) {
    if (is_identity(power)) return passes;
    power = control * power;
  }
  return 1;
}

}  // namespace

Quaternion<long double> Leg::undo_drive() const {
  const long double angle = drive.norm();
  return {std::cos(angle), -std::sin(angle) / angle * drive};
}

long double weight(const Legs& legs) {
  long double sum = 0;
  for (const Leg& leg : legs) sum += leg.field.norm();
  return sum;
}

Path toggle(const Program& program, const Point& point) {
  const Toggler toggler(program, point);
  const std::uint64_t cycles = point.cycles(program);
  std::uint64_t in_unit = program.cycle().flips && point.epsilon_hz() != 0 && cycles > 1 ? 2 : 1;
  Path path;
  Rotation control = toggler.cycles(in_unit, path.unit);
  if (const std::uint64_t passes = closing_passes(control, kMostCyclesInUnit / in_unit);
      passes > 1 && cycles > in_unit) {
    in_unit = std::min(in_unit * passes, cycles);
    path.unit.clear();
    control = toggler.cycles(in_unit, path.unit);
  }
  path.repeats = cycles / in_unit;
  toggler.cycles(cycles % in_unit, path.tail);
  if (!is_identity(control)) path.turn = control.transpose();
  return path;
}

}  // namespace baht::su2
