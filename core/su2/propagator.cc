#include "baht/core/su2/propagator.h"

#include <cmath>
#include <numbers>
#include <vector>

#include "baht/core/model/fold.h"
#include "baht/core/model/stop.h"
#include "baht/core/su2/rotation.h"

namespace baht::su2 {
namespace {

// sin(πx) / (πx).
double sinc(double x) {
  return x == 0 ? 1 : std::sin(std::numbers::pi * std::remainder(x, 2)) / (std::numbers::pi * x);
}

// The propagators for a rotation by the vector `turns`, without and with `more` added to it. Their
// difference is formed from products, so it keeps its digits however small `more` is.
Propagators evolve(const Vector& turns, const Vector& more) {
  constexpr double kPi = std::numbers::pi;
  const Quaternion<double> bare = by_turns(turns);
  if (more.isZero(0)) return {bare};
  if (cross(turns, more).isZero(0)) return {bare, by_turns(more)};
  const double before = turns.norm();
  const double after = (turns + more).norm();
  const double mean = (before + after) / 2;
  const double half_step = (2 * turns + more).dot(more) / (4 * mean);
  const double sine_step = 2 * kPi * half_step * sinc(half_step);
  // The change in sin(πr)/r, split so that nothing is divided by the shorter of the two lengths.
  const double cosine_mean = std::cos(kPi * std::remainder(mean, 2));
  const double ratio_step =
      (cosine_mean * sine_step - 2 * kPi * half_step * sinc(std::min(before, after))) /
      std::max(before, after);
  const Quaternion<double> step{-kPi * mean * sinc(mean) * sine_step,
                                ratio_step * turns + kPi * sinc(after) * more};
  Quaternion<double> signal = step * bare.inverse();
  signal.w += 1;
  return {bare, signal};
}

// An element's propagators for each sign of the signal, from −1 to 1.
std::array<Propagators, 3> propagate(const Program& program, const Element& element,
                                     const Point& point) {
  poll_stop();
  if (const auto evolution = evolution_of(element)) {
    const double seconds = point.seconds(evolution->length);
    Vector turns = point.detuning_hz() * seconds * Vector(evolution->field.data());
    if (!std::holds_alternative<Wait>(element)) {
      turns += (half_angle(point.control(*evolution)) * std::numbers::inv_pi_v<long double>)
                   .cast<double>();
    }
    const Vector more = point.epsilon_hz() * seconds * Vector(evolution->signal.data());
    const Propagators plus = evolve(turns, more);
    return {evolve(turns, -more), {plus.bare}, plus};
  }
  const Quaternion<long double> whole = spinor(program, element);
  const Propagators same{{static_cast<double>(whole.w), whole.v.cast<double>()}};
  return {same, same, same};
}

class Algebra {
 public:
  using Value = Propagators;

  Algebra(const Program& program, const Point& point)
      : rounding_angle_(rounding_angle(program.operations())) {
    elements_.reserve(program.elements.size());
    for (const Element& element : program.elements)
      elements_.push_back(propagate(program, element, point));
  }

  static Value identity() { return {}; }

  void apply(Value& so_far, std::uint32_t element, int sign) const {
    append(so_far, elements_[element][sign + 1]);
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
  std::vector<std::array<Propagators, 3>> elements_;
};

}  // namespace

Quaternion<double> by_turns(const Vector& turns) {
  const double size = turns.norm();
  if (size == 0) return {};
  const double half_angle = std::numbers::pi * std::remainder(size, 2);
  return {std::cos(half_angle), std::sin(half_angle) * (turns / size)};
}

Propagators propagate(const Program& program, const Point& point) {
  Algebra algebra(program, point);
  return Fold(program, algebra)(point.cycles(program));
}

Vector finite_coupling(const Program& program, const Point& point) {
  const Quaternion<double> signal = propagate(program, point).signal;
  const double sine = signal.v.norm();
  const double arc_over_sine = sine == 0 ? 1 : std::atan2(sine, signal.w) / sine;
  return signal.v * arc_over_sine /
         (std::numbers::pi * point.epsilon_hz() * program.most_signal * point.duration_s());
}

}  // namespace baht::su2
