// The hot loop of the coupling kernel: a vector for each point, carried through a run of frames.
#if defined(BAHT_SPIN_HALF_CARRY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BAHT_SPIN_HALF_CARRY_INL_H
#undef BAHT_SPIN_HALF_CARRY_INL_H
#else
#define BAHT_SPIN_HALF_CARRY_INL_H
#endif

#include "baht/core/backends/spin_half/kernels/affine-inl.h"
#include "baht/core/backends/spin_half/kernels/tilt-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;

constexpr std::size_t kWays = kLanes == 8 ? 4 : 8;
constexpr std::size_t kStride = kWays * kLanes;
static_assert(PointBatch::kPadding % kStride == 0);

using Maps = std::array<Affine, kWays>;

// One stretch of time at kStride points. `weight` is indexed by the signal's sign plus 1.
struct Slot {
  std::array<CosSin, kWays> phase;
  std::array<std::array<Lanes, kWays>, 3> weight;
};
// Evolution about any axis: a ← rotation·a + sign·shift.
struct TiltMap {
  Columns rotation;
  Vectors shift;
};

struct Slots {
  std::array<Slot, KernelProgram::Run::kMostSlots> waits;
  std::array<std::array<TiltMap, kWays>, KernelProgram::Run::kMostSlots> tilts;
  std::array<PulseAxis, kWays> axes;
};

using Carried = std::array<Vectors, kWays>;

// With 32 registers the vectors stay in them. With 16 they go through memory, twice as many.
template <KernelProgram::Kind kKind>
HWY_INLINE void advance(const KernelProgram::Frame& frame, const Slot& slot, int collects,
                        Carried& carried) {
  const auto& weight = slot.weight[1 + frame.sign * collects];
  const Lanes shear = all(frame.shear);
  const Lanes cosine = all(frame.cosine);
  const Lanes y_from_z = all(frame.y_from_z);
  const Lanes z_from_y = all(frame.z_from_y);
#pragma GCC unroll 4
  for (std::size_t way = 0; way < kWays; ++way) {
    Vectors& a = carried[way];
    if constexpr (kKind == KernelProgram::Kind::kPlain) {
      assign(a,
             {hn::NegMulAdd(slot.phase[way].sin, a.y, slot.phase[way].cos * a.x),
              hn::MulAdd(slot.phase[way].cos, a.y, slot.phase[way].sin * a.x), a.z + weight[way]});
      continue;
    }
    constexpr bool kSteep = kKind == KernelProgram::Kind::kSteep;
    const Lanes x = kSteep ? hn::MulSub(shear, a.x, a.y) : hn::NegMulAdd(shear, a.y, a.x);
    const Lanes sheared = kSteep ? hn::MulAdd(shear, a.y, a.x) : hn::MulAdd(shear, a.x, a.y);
    const Lanes y = hn::MulAdd(cosine, sheared, y_from_z * a.z);
    a.z = hn::MulAdd(z_from_y, sheared, hn::MulAdd(cosine, a.z, weight[way]));
    // Through times(), GCC makes the kernel a sixth slower.
    a.x = hn::NegMulAdd(slot.phase[way].sin, y, slot.phase[way].cos * x);
    a.y = hn::MulAdd(slot.phase[way].cos, y, slot.phase[way].sin * x);
  }
}

HWY_INLINE Vectors rotated(const KernelProgram::Matrix& r, const Vectors& a) {
  return {dot({all(r[0]), all(r[1]), all(r[2])}, a), dot({all(r[3]), all(r[4]), all(r[5])}, a),
          dot({all(r[6]), all(r[7]), all(r[8])}, a)};
}

HWY_INLINE void advance(const std::array<TiltMap, kWays>& maps, int sign, Carried& carried) {
  if (sign == 0) {
#pragma GCC unroll 4
    for (std::size_t way = 0; way < kWays; ++way)
      assign(carried[way], mapped(maps[way].rotation, carried[way], identity_map().shift));
    return;
  }
#pragma GCC unroll 4
  for (std::size_t way = 0; way < kWays; ++way) {
    assign(carried[way],
           mapped(maps[way].rotation, carried[way], scaled(all(sign), maps[way].shift)));
  }
}

// The cosine and sine of half of each pulse's angle, up to a sign that the rotation does not see.
HWY_INLINE void assign_halves(std::array<CosSin, kWays>& halves, double turns,
                              const std::array<PulseAxis, kWays>& axes) {
  constexpr auto kCos = taylor<11>(0, std::numbers::pi_v<long double>);
  constexpr auto kSin = taylor<11>(1, std::numbers::pi_v<long double>);
  for (std::size_t first = 0; first < kWays; first += 4) {
    std::array<Lanes, 4> rest, square, cos, sin;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      const Lanes angle = all(turns) * axes[first + i].rate;
      rest[i] = angle - hn::Round(angle);
      square[i] = rest[i] * rest[i];
    }
    assign_polynomials(kCos, kSin, square, cos, sin);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) assign(halves[first + i], {cos[i], sin[i] * rest[i]});
  }
}

// Turns the vector in a frame whose third axis is the pulse's.
template <bool kSenses>
HWY_INLINE void advance(const KernelProgram::Pulse& pulse, int sign,
                        const std::array<PulseAxis, kWays>& axes, Carried& carried) {
  std::array<CosSin, kWays> halves;
  assign_halves(halves, pulse.turns, axes);
  const CosSin before = {all(pulse.cos_before), all(pulse.sin_before)};
#pragma GCC unroll 4
  for (std::size_t way = 0; way < kWays; ++way) {
    const PulseAxis& axis = axes[way];
    Vectors& a = carried[way];
    const Lanes twice = halves[way].sin + halves[way].sin;
    const CosSin spin = {hn::NegMulAdd(twice, halves[way].sin, all(1)), twice * halves[way].cos};
    const auto [x, y] = times(before, {a.x, a.y});
    auto [across, along] = times({axis.along, axis.across}, {x, a.z});
    CosSin turned = times(spin, {across, y});
    if constexpr (kSenses) {
      const Lanes period = all(sign) * axis.period;
      const Lanes lever = period * axis.across * axis.per_rate * all(std::numbers::inv_pi / 2);
      turned.cos = hn::NegMulAdd(lever, spin.sin, turned.cos);
      turned.sin = hn::NegMulAdd(lever, twice * halves[way].sin, turned.sin);
      along = hn::MulAdd(period * all(pulse.turns), axis.along, along);
    }
    assign(a, {hn::MulAdd(axis.along, turned.cos, axis.across * along), turned.sin,
               hn::NegMulAdd(axis.across, turned.cos, axis.along * along)});
  }
}

// Carries one part of each map through a run; only the shift collects the signal.
HWY_NOINLINE inline void carry(const KernelProgram::Run& run, const Slots& slots, Maps& maps,
                               Vectors Affine::*part) {
  using enum KernelProgram::Kind;
  const int collects = part == &Affine::shift ? 1 : 0;
  Carried a;
#pragma GCC unroll 8
  for (std::size_t way = 0; way < kWays; ++way) assign(a[way], maps[way].*part);
  for (const KernelProgram::Frame& frame : run.frames) {
    if (frame.kind == kSteep) {
      advance<kSteep>(frame, slots.waits[frame.slot], collects, a);
    } else if (frame.kind == kShallow) {
      advance<kShallow>(frame, slots.waits[frame.slot], collects, a);
    } else if (frame.kind == kPlain) {
      advance<kPlain>(frame, slots.waits[frame.slot], collects, a);
    } else if (frame.kind == kPulse && frame.sign * collects == 0) {
      advance<false>(run.pulses[frame.slot], 0, slots.axes, a);
    } else if (frame.kind == kPulse) {
      advance<true>(run.pulses[frame.slot], frame.sign, slots.axes, a);
    } else if (frame.kind == kTilt) {
      advance(slots.tilts[frame.slot], frame.sign * collects, a);
    } else {
#pragma GCC unroll 4
      for (Vectors& one : a) assign(one, rotated(run.turns[frame.slot], one));
    }
  }
#pragma GCC unroll 4
  for (std::size_t way = 0; way < kWays; ++way)
    assign(maps[way].*part, rotated(run.closing, a[way]));
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
