// Evolution about any axis, in each lane: a pulse of finite width, a segment or a tilted frame.
#if defined(BAHT_SPIN_HALF_TILT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BAHT_SPIN_HALF_TILT_INL_H
#undef BAHT_SPIN_HALF_TILT_INL_H
#else
#define BAHT_SPIN_HALF_TILT_INL_H
#endif

#include "baht/core/backends/spin_half/kernels/kernel_program.h"
#include "baht/core/compile/point.h"
#include "baht/core/numerics/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;

/// The parameters of kLanes neighbouring points.
struct LanePoints {
  const PointBatch& batch;
  std::size_t first;

  HWY_INLINE Lanes operator[](Parameter parameter) const { return load(batch[parameter] + first); }

  HWY_INLINE Lanes seconds(const Duration& span) const {
    const Lanes fixed = span.turns == 0
                            ? all(span.seconds)
                            : all(span.seconds) + all(span.turns) / (*this)[Parameter::kRabi];
    return hn::MulAdd(all(span.units), (*this)[Parameter::kTau], fixed);
  }
};

/// A rotation by `turns` about `axis`.
struct Precession {
  Lanes turns, per_turn;
  Vectors axis;
};

HWY_INLINE Precession precession_of(const TiltedEvolution& tilt, const LanePoints& points,
                                    Lanes detuning, Lanes seconds) {
  const Evolution& evolution = tilt.evolution;
  const Lanes drive =
      hn::MulAdd(all(evolution.rabi_hz), seconds, all(evolution.turn.angle_deg / 360)) *
      (all(1) + points[Parameter::kAngleError]);
  const Vectors vector = scaled_add(
      detuning * seconds, spread(evolution.field),
      {drive * all(tilt.phase_cos), drive * all(tilt.phase_sin), all(evolution.z_hz) * seconds});
  const Lanes turns = hn::Max(hn::Sqrt(dot(vector, vector)), all(1e-150));
  const Lanes per_turn = all(1) / turns;
  return {turns, per_turn, scaled(per_turn, vector)};
}

/// What all pulses at the Rabi frequency share: their axis, tipped by the detuning, how many turns
/// they make for one that was meant, and how long that one takes.
struct PulseAxis {
  Lanes across, along, rate, per_rate, period;
};

HWY_INLINE void assign_pulse_axis(PulseAxis& to, const LanePoints& points, Lanes detuning) {
  const Lanes drive = all(1) + points[Parameter::kAngleError];
  const Lanes offset = detuning / points[Parameter::kRabi];
  to.rate = hn::Max(hn::Sqrt(hn::MulAdd(drive, drive, offset * offset)), all(1e-150));
  to.per_rate = all(1) / to.rate;
  to.across = drive * to.per_rate;
  to.along = offset * to.per_rate;
  to.period = all(1) / points[Parameter::kRabi];
}

/// For an evolution that is `at_rabi`.
HWY_INLINE Precession precession_of(const TiltedEvolution& pulse, const PulseAxis& axis) {
  const double turns = pulse.evolution.length.turns;
  return {all(turns) * axis.rate,
          all(1 / turns) * axis.per_rate,
          {all(pulse.phase_cos) * axis.across, all(pulse.phase_sin) * axis.across, axis.along}};
}

/// A rotation matrix, column by column.
struct Columns {
  Vectors x, y, z;
};

/// `half` is half the angle, here and below.
HWY_INLINE void assign_rotation(Columns& to, const Precession& spin, const CosSin& half) {
  const Vectors v = scaled(half.sin, spin.axis);
  const Vectors twice = {v.x + v.x, v.y + v.y, v.z + v.z};
  const Vectors across = scaled(half.cos, twice);
  const Lanes diagonal = hn::NegMulAdd(half.sin + half.sin, half.sin, all(1));
  assign(to.x, scaled_add(twice.x, v, {diagonal, across.z, hn::Neg(across.y)}));
  assign(to.y, scaled_add(twice.y, v, {hn::Neg(across.z), diagonal, across.x}));
  assign(to.z, scaled_add(twice.z, v, {across.y, hn::Neg(across.x), diagonal}));
}

/// R·a + shift.
HWY_INLINE Vectors mapped(const Columns& r, const Vectors& a, const Vectors& shift) {
  return scaled_add(a.x, r.x, scaled_add(a.y, r.y, scaled_add(a.z, r.z, shift)));
}

/// The mean of a vector as the rotation carries it along.
HWY_INLINE Vectors mean_along(const Precession& spin, const CosSin& half, const Vectors& vector) {
  const Lanes sinc = half.sin * spin.per_turn * all(std::numbers::inv_pi);
  const Vectors once = cross(spin.axis, vector);
  return scaled_add(hn::NegMulAdd(half.cos, sinc, all(1)), cross(spin.axis, once),
                    scaled_add(half.sin * sinc, once, vector));
}

/// The same for weight·ẑ.
HWY_INLINE Vectors mean_along_z(const Precession& spin, const CosSin& half, Lanes weight) {
  const Lanes sinc = half.sin * spin.per_turn * all(std::numbers::inv_pi) * weight;
  const Lanes kept = half.cos * sinc;
  const Lanes sideways = half.sin * sinc;
  const Vectors& axis = spin.axis;
  return scaled_add((weight - kept) * axis.z, axis,
                    {sideways * axis.y, hn::Neg(sideways) * axis.x, kept});
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
