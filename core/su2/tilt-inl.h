// Evolution about any axis, in each lane: a pulse of finite width, a segment or a tilted frame.
#if defined(BAHT_SU2_TILT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BAHT_SU2_TILT_INL_H
#undef BAHT_SU2_TILT_INL_H
#else
#define BAHT_SU2_TILT_INL_H
#endif

#include "baht/core/model/point.h"
#include "baht/core/su2/lanes-inl.h"
#include "baht/core/su2/tape.h"

HWY_BEFORE_NAMESPACE();
namespace baht::su2::HWY_NAMESPACE {

/// The parameters of kLanes neighbouring points.
struct LanePoints {
  const PointBatch& batch;
  std::size_t first;

  HWY_INLINE Lanes operator[](Parameter parameter) const { return load(batch[parameter] + first); }

  HWY_INLINE Lanes seconds(const Span& span) const {
    const Lanes fixed = span.turns == 0
                            ? all(span.seconds)
                            : all(span.seconds) + all(span.turns) / (*this)[Parameter::kRabi];
    return hn::MulAdd(all(span.units), (*this)[Parameter::kTau], fixed);
  }
};

HWY_INLINE Vectors spread(const Components& c) { return {all(c[0]), all(c[1]), all(c[2])}; }

/// A rotation by `turns` about `axis`, with the cosine and sine of half its angle.
struct Precession {
  Lanes turns, per_turn;
  Vectors axis;
  CosSin half;
};

HWY_INLINE Precession precession_of(const Tilt& tilt, const LanePoints& points, Lanes detuning,
                                    Lanes seconds) {
  const Evolution& evolution = tilt.evolution;
  const Lanes drive =
      hn::MulAdd(all(evolution.rabi_hz), seconds, all(evolution.turn.angle_deg / 360)) *
      (all(1) + points[Parameter::kAngleError]);
  const Vectors vector = scaled_add(
      detuning * seconds, spread(evolution.field),
      {drive * all(tilt.phase_cos), drive * all(tilt.phase_sin), all(evolution.z_hz) * seconds});
  const Lanes turns = hn::Max(hn::Sqrt(dot(vector, vector)), all(1e-150));
  const Lanes per_turn = all(1) / turns;
  return {turns, per_turn, scaled(per_turn, vector), cos_sin_turns(turns * all(0.5))};
}

/// A rotation matrix, column by column.
struct Columns {
  Vectors x, y, z;
};

HWY_INLINE void assign_rotation(Columns& to, const Precession& spin) {
  const Vectors v = scaled(spin.half.sin, spin.axis);
  const Vectors twice = {v.x + v.x, v.y + v.y, v.z + v.z};
  const Vectors across = scaled(spin.half.cos, twice);
  const Lanes diagonal = hn::NegMulAdd(spin.half.sin + spin.half.sin, spin.half.sin, all(1));
  assign(to.x, scaled_add(twice.x, v, {diagonal, across.z, hn::Neg(across.y)}));
  assign(to.y, scaled_add(twice.y, v, {hn::Neg(across.z), diagonal, across.x}));
  assign(to.z, scaled_add(twice.z, v, {across.y, hn::Neg(across.x), diagonal}));
}

/// R·a + shift.
HWY_INLINE Vectors mapped(const Columns& r, const Vectors& a, const Vectors& shift) {
  return scaled_add(a.x, r.x, scaled_add(a.y, r.y, scaled_add(a.z, r.z, shift)));
}

/// The mean of a vector as the rotation carries it along.
HWY_INLINE Vectors mean_along(const Precession& spin, const Vectors& vector) {
  const Lanes sinc = spin.half.sin * spin.per_turn * all(std::numbers::inv_pi);
  const Vectors once = cross(spin.axis, vector);
  return scaled_add(hn::NegMulAdd(spin.half.cos, sinc, all(1)), cross(spin.axis, once),
                    scaled_add(spin.half.sin * sinc, once, vector));
}

}  // namespace baht::su2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
