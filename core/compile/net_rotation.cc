#include "baht/core/compile/net_rotation.h"

#include <cmath>

#include "baht/core/compile/fold.h"

namespace baht {
namespace {

class ControlAlgebra {
 public:
  using Value = Quaternion<long double>;

  ControlAlgebra(const Program& program, const Point& point, const std::vector<bool>& channels)
      : rounding_angle_(rounding_angle(program.operations())) {
    elements_.reserve(program.elements.size());
    for (Element element : program.elements) {
      if (const auto evolution = evolution_of(element)) element = point.control(*evolution);
      const auto* turn = std::get_if<Rotation>(&element);
      const bool idle = turn != nullptr && ((turn->angle_deg == 0 && turn->z_deg == 0) ||
                                            (!channels.empty() && !channels[turn->channel]));
      elements_.push_back(idle ? Value{} : spinor(program, element));
    }
  }

  static Value identity() { return {}; }
  void apply(Value& so_far, std::uint32_t element, int) const {
    append(so_far, elements_[element]);
  }
  static void append(Value& so_far, const Value& later) { so_far = later * so_far; }
  void settle(Value& value) const {
    if (value.v.norm() < rounding_angle_) value.v.setZero();
    value.normalize();
  }

 private:
  double rounding_angle_;
  std::vector<Value> elements_;
};

}  // namespace

NetRotation net_rotation(const Program& program, const Point& point, std::uint64_t cycles,
                         const std::vector<bool>& channels) {
  ControlAlgebra algebra(program, point, channels);
  const auto [w, v] = Fold(program, algebra)(cycles);
  if (v.isZero(0)) return {};
  // A half turn is the same about either end of its axis, so name the positive one.
  const bool reversed = std::abs(w) > 1e-12 ? w < 0 : v.sum() < 0;
  return {static_cast<double>(2 * std::atan2(v.norm(), std::abs(w))),
          (reversed ? -1 : 1) * v.normalized().cast<double>()};
}

}  // namespace baht
