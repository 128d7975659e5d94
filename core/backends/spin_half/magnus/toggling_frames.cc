#include "baht/core/backends/spin_half/magnus/toggling_frames.h"

#include "baht/core/base/stop.h"

namespace baht::spin_half {
namespace {

// Cycles of 90° pulses close within 4 passes, and those with 30° phases within 12.
constexpr std::uint64_t kMostCyclesInUnit = 12;

class FrameBuilder {
 public:
  FrameBuilder(const Program& program, const Point& point) : program_(program), point_(point) {
    rotations_.reserve(program.elements.size());
    for (const Element& element : program.elements) {
      poll_stop();
      rotations_.push_back(control_rotation(program, element, point));
    }
  }

  // Adds cycles to `legs`, as if the sequence started with them, and returns their control.
  RotationMatrix cycles(std::uint64_t count, FrameList& frames) const {
    RotationMatrix control = RotationMatrix::Identity();
    for (std::uint64_t cycle = 0; cycle < count; ++cycle) {
      unfold_cycle(program_, cycle, [&](std::uint32_t element, int sign) {
        poll_stop();
        const Element& step = program_.elements[element];
        if (const auto evolution = evolution_of(step);
            evolution && evolution->length != Duration{}) {
          frames.push_back(frame(*evolution, sign).turned(control.transpose()));
        }
        if (!std::holds_alternative<Wait>(step)) control = rotations_[element] * control;
      });
    }
    return control;
  }

 private:
  ToggledFrame frame(const Evolution& evolution, int sign) const {
    const Vector3<long double> field = point_.detuning_hz() * widened(evolution.field) +
                                       sign * point_.epsilon_hz() * widened(evolution.signal);
    ToggledFrame frame{field * (1.0L * point_.seconds(evolution.length) / point_.duration_s())};
    // A control along z commutes with the field, and drops out.
    if (const Rotation turn = point_.control(evolution); turn.angle_deg != 0)
      frame.drive = half_angle(turn);
    return frame;
  }

  const Program& program_;
  const Point& point_;
  std::vector<RotationMatrix> rotations_;
};

// The fewest passes of `control` that do nothing, or 1 if it takes more than `most`.
std::uint64_t closing_passes(const RotationMatrix& control, std::uint64_t most) {
  RotationMatrix power = control;
  for (std::uint64_t passes = 1; passes <= most; ++passes) {
    if (is_identity(power)) return passes;
    power = control * power;
  }
  return 1;
}

}  // namespace

Quaternion<long double> ToggledFrame::undo_drive() const {
  const long double angle = drive.norm();
  return {std::cos(angle), -std::sin(angle) / angle * drive};
}

long double weight(const FrameList& frames) {
  long double sum = 0;
  for (const ToggledFrame& frame : frames) sum += frame.field.norm();
  return sum;
}

TogglingFrames toggle(const Program& program, const Point& point) {
  const FrameBuilder toggler(program, point);
  const std::uint64_t cycles = point.cycles(program);
  std::uint64_t in_unit = program.cycle().flips && point.epsilon_hz() != 0 && cycles > 1 ? 2 : 1;
  TogglingFrames toggling;
  RotationMatrix control = toggler.cycles(in_unit, toggling.unit);
  if (const std::uint64_t passes = closing_passes(control, kMostCyclesInUnit / in_unit);
      passes > 1 && cycles > in_unit) {
    in_unit = std::min(in_unit * passes, cycles);
    toggling.unit.clear();
    control = toggler.cycles(in_unit, toggling.unit);
  }
  toggling.repeats = cycles / in_unit;
  toggler.cycles(cycles % in_unit, toggling.tail);
  if (!is_identity(control)) toggling.turn = control.transpose();
  return toggling;
}

}  // namespace baht::spin_half
