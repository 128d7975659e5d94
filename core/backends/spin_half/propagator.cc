#include "baht/core/backends/spin_half/propagator.h"

#include <Eigen/Geometry>
#include <cmath>
#include <numbers>
#include <vector>

#include "baht/core/backends/spin_half/backend.h"
#include "baht/core/base/stop.h"
#include "baht/core/compile/control_rotation.h"
#include "baht/core/compile/fold.h"
#include "baht/core/compile/net_rotation.h"

namespace baht::spin_half {
namespace {

// Past this many passes of a step, a double's rounding would be repeated into the tenth decimal.
constexpr double kMostPassesInDoubles = 1e5;

template <class Real>
constexpr Real kPi = std::numbers::pi_v<Real>;

// As Propagators, in any precision.
template <class Real>
struct PropagatorPair {
  Quaternion<Real> bare, signal;
};

template <class To, class From>
Quaternion<To> converted(const Quaternion<From>& from) {
  return {static_cast<To>(from.w), from.v.template cast<To>()};
}

// sin(πx) / (πx).
template <class Real>
Real sinc(Real x) {
  return x == 0 ? 1 : std::sin(kPi<Real> * std::remainder(x, 2)) / (kPi<Real> * x);
}

template <class Real>
Quaternion<Real> turned_by(const Vector3<Real>& turns) {
  const Real size = turns.norm();
  if (size == 0) return {};
  const Real half_angle = kPi<Real> * std::remainder(size, 2);
  return {std::cos(half_angle), std::sin(half_angle) * (turns / size)};
}

// The propagators for a rotation by the vector `turns`, without and with `more` added to it. Their
// difference is formed from products, so it keeps its digits however small `more` is.
template <class Real>
PropagatorPair<Real> evolve(const Vector3<Real>& turns, const Vector3<Real>& more) {
  constexpr Real kHalfTurn = kPi<Real>;
  const Quaternion<Real> bare = turned_by(turns);
  if (more.isZero(0)) return {bare};
  if (cross(turns, more).isZero(0)) return {bare, turned_by(more)};
  const Real before = turns.norm();
  const Real after = (turns + more).norm();
  const Real mean = (before + after) / 2;
  const Real half_step = (2 * turns + more).dot(more) / (4 * mean);
  const Real sine_step = 2 * kHalfTurn * half_step * sinc(half_step);
  // The change in sin(πr)/r, split so that nothing is divided by the shorter of the two lengths.
  const Real cosine_mean = std::cos(kHalfTurn * std::remainder(mean, 2));
  const Real ratio_step =
      (cosine_mean * sine_step - 2 * kHalfTurn * half_step * sinc(std::min(before, after))) /
      std::max(before, after);
  const Quaternion<Real> step{-kHalfTurn * mean * sinc(mean) * sine_step,
                              ratio_step * turns + kHalfTurn * sinc(after) * more};
  Quaternion<Real> signal = step * bare.inverse();
  signal.w += 1;
  return {bare, signal};
}

template <class Real>
Vector3<Real> turns_of(const Element& element, const Evolution& evolution, const Point& point) {
  const Real seconds = point.seconds(evolution.length);
  const Vector3<Real> field =
      point.detuning_hz() * seconds * Vector(evolution.field.data()).cast<Real>();
  if (std::holds_alternative<Wait>(element)) return field;
  return field + (half_angle(point.control(evolution)) * std::numbers::inv_pi_v<long double>)
                     .template cast<Real>();
}

// An element's propagators for each sign of the signal, from −1 to 1.
template <class Real>
std::array<PropagatorPair<Real>, 3> propagate(const Program& program, const Element& element,
                                              const Point& point) {
  poll_stop();
  if (const auto evolution = evolution_of(element)) {
    const Real seconds = point.seconds(evolution->length);
    const Vector3<Real> turns = turns_of<Real>(element, *evolution, point);
    const Vector3<Real> more =
        point.epsilon_hz() * seconds * Vector(evolution->signal.data()).cast<Real>();
    const PropagatorPair<Real> plus = evolve(turns, more);
    return {evolve<Real>(turns, -more), {plus.bare}, plus};
  }
  const PropagatorPair<Real> same{converted<Real>(spinor(program, element))};
  return {same, same, same};
}

template <class Real>
class PropagatorAlgebra {
 public:
  using Value = PropagatorPair<Real>;

  PropagatorAlgebra(const Program& program, const Point& point)
      : rounding_angle_(rounding_angle(program.operations())) {
    elements_.reserve(program.elements.size());
    for (const Element& element : program.elements)
      elements_.push_back(propagate<Real>(program, element, point));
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
  std::vector<std::array<Value, 3>> elements_;
};

template <class Real>
Propagators propagate_in(const Program& program, const Point& point) {
  PropagatorAlgebra<Real> algebra(program, point);
  const PropagatorPair<Real> whole = Fold(program, algebra)(point.cycles(program));
  return {converted<double>(whole.bare), converted<double>(whole.signal)};
}

class SpinHalfPropagator final : public PropagatorSolver {
 public:
  explicit SpinHalfPropagator(CompiledPointer compiled) : compiled_(std::move(compiled)) {}

  Eigen::Matrix3d rotation(const Point& point, const std::stop_token&) const override {
    return to_rotation(spin_half::propagate(compiled_->program(), point).with_signal());
  }

  double misclosure(const Point& point, const std::stop_token&) const override {
    return net_rotation(compiled_->program(), point, point.cycles(compiled_->program())).angle;
  }

  double fastest_tone_hz(const Point& point, const std::stop_token&) const override {
    return std::abs(point.detuning_hz()) * compiled_->program().most_field +
           std::abs(point.epsilon_hz()) * compiled_->program().most_signal;
  }

  Workload workload() const override {
    return {.seconds_per_point =
                1e-6 + 1e-7 * static_cast<double>(compiled_->program().operations())};
  }

 private:
  CompiledPointer compiled_;
};

}  // namespace

std::unique_ptr<const PropagatorSolver> SpinHalfBackend::propagator(
    CompiledPointer compiled) const {
  return std::make_unique<SpinHalfPropagator>(std::move(compiled));
}

Vector rotation_vector(const Element& element, const Point& point) {
  if (const auto evolution = evolution_of(element))
    return turns_of<double>(element, *evolution, point);
  return (half_angle(std::get<Rotation>(element)) * std::numbers::inv_pi_v<long double>)
      .cast<double>();
}

Eigen::Matrix3d to_rotation(const Quaternion<double>& propagator) {
  const auto& [w, v] = propagator;
  return Eigen::Quaterniond(w, v.x(), v.y(), v.z()).matrix();
}

Quaternion<double> by_turns(const Vector& turns) { return turned_by(turns); }

Propagators propagate(const Program& program, const Point& point) {
  return point[Parameter::kRepeats] * program.most_passes > kMostPassesInDoubles
             ? propagate_in<long double>(program, point)
             : propagate_in<double>(program, point);
}

Vector finite_coupling(const Program& program, const Point& point) {
  const Quaternion<double> signal = propagate(program, point).signal;
  const double sine = signal.v.norm();
  const double arc_over_sine = sine == 0 ? 1 : std::atan2(sine, signal.w) / sine;
  return signal.v * arc_over_sine /
         (std::numbers::pi * point.epsilon_hz() * program.most_signal * point.duration_s());
}

}  // namespace baht::spin_half
