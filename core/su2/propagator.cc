#include "baht/core/su2/propagator.h"

#include <cmath>
#include <numbers>
#include <vector>

#include "baht/core/model/fold.h"
#include "baht/core/model/overloaded.h"
#include "baht/core/su2/rotation.h"

namespace baht::su2 {
namespace {

Quaternion<double> rotation(long double angle_deg, const Vector& axis) {
  const auto [cosine, sine] = cos_sin_deg(angle_deg / 2);
  return {static_cast<double>(cosine), static_cast<double>(sine) * axis};
}

Quaternion<double> precession(double turns) {
  const double half_angle = std::numbers::pi * (turns - 2 * std::round(turns / 2));
  return {std::cos(half_angle), {0, 0, std::sin(half_angle)}};
}

Propagators propagate(const Element& element, const Point& point) {
  return std::visit(
      Overloaded{
          [](const Pulse& pulse) -> Propagators {
            const auto [x, y] = cos_sin_deg(pulse.phase_deg);
            return {rotation(pulse.angle_deg, Triple<long double>(x, y, 0).cast<double>())};
          },
          [](const ZRotation& turn) -> Propagators {
            return {rotation(turn.angle_deg, Vector::UnitZ())};
          },
          [&](const Wait& wait) -> Propagators {
            const double seconds = point.seconds(wait.length);
            return {precession(point.detuning_hz() * seconds),
                    precession(point.epsilon_hz() * seconds)};
          },
      },
      element);
}

class Algebra {
 public:
  using Value = Propagators;

  Algebra(const Program& program, const Point& point)
      : rounding_angle_(rounding_angle(program.operations())) {
    elements_.reserve(program.elements.size());
    for (const Element& element : program.elements) elements_.push_back(propagate(element, point));
  }

  static Value identity() { return {}; }

  void apply(Value& so_far, std::uint32_t element, int sign) const {
    Value later = elements_[element];
    if (sign <= 0) later.signal = sign == 0 ? Quaternion<double>{} : later.signal.inverse();
    append(so_far, later);
  }

  static void append(Value& so_far, const Value& later) {
    so_far.signal.v = later.bare.turn(so_far.signal.v);
    so_far = {later.bare * so_far.bare, later.signal * so_far.signal};
  }

  void settle(Value& value) const {
    if (value.bare.v.norm() < rounding_angle_) value.bare.v.setZero();
    value.bare.normalize();
    value.signal.normalize();
  }

 private:
  double rounding_angle_;
  std::vector<Propagators> elements_;
};

}  // namespace

Propagators propagate(const Program& program, const Point& point) {
  Algebra algebra(program, point);
  return Fold(program, algebra)(point.cycles(program));
}

Vector finite_coupling(const Program& program, const Point& point) {
  const Quaternion<double> signal = propagate(program, point).signal;
  const double sine = signal.v.norm();
  const double arc_over_sine = sine == 0 ? 1 : std::atan2(sine, signal.w) / sine;
  return signal.v * arc_over_sine / (std::numbers::pi * point.epsilon_hz() * point.duration_s());
}

}  // namespace baht::su2
