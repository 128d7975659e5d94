#include "baht/core/su2/coupling_kernel.h"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/su2/coupling_kernel.cc"
#include <hwy/foreach_target.h>

#include "baht/core/su2/affine-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::su2::HWY_NAMESPACE {
namespace {

using enum Parameter;

constexpr std::size_t kWays = kLanes == 8 ? 4 : 8;
constexpr std::size_t kStride = kWays * kLanes;
static_assert(PointBatch::kPadding % kStride == 0);

using Maps = std::array<Affine, kWays>;

// One stretch of time at kStride points. `weight` is indexed by the signal's sign plus 1.
struct Slot {
  std::array<Lanes, kWays> cos, sin;
  std::array<std::array<Lanes, kWays>, 3> weight;
};
using Slots = std::array<Slot, Tape::Run::kMostSlots>;

using Carried = std::array<Vectors, kWays>;

// With 32 registers the vectors stay in them. With 16 they go through memory, twice as many.
template <bool kSteep>
HWY_INLINE void advance(const Tape::Frame& frame, const Slot& slot, int collects,
                        Carried& carried) {
  const auto& weight = slot.weight[1 + frame.sign * collects];
  const Lanes shear = all(frame.shear);
  const Lanes cosine = all(frame.cosine);
  const Lanes y_from_z = all(frame.y_from_z);
  const Lanes z_from_y = all(frame.z_from_y);
#pragma GCC unroll 4
  for (std::size_t way = 0; way < kWays; ++way) {
    Vectors& a = carried[way];
    const Lanes x = kSteep ? hn::MulSub(shear, a.x, a.y) : hn::NegMulAdd(shear, a.y, a.x);
    const Lanes sheared = kSteep ? hn::MulAdd(shear, a.y, a.x) : hn::MulAdd(shear, a.x, a.y);
    const Lanes y = hn::MulAdd(cosine, sheared, y_from_z * a.z);
    a.z = hn::MulAdd(z_from_y, sheared, hn::MulAdd(cosine, a.z, weight[way]));
    a.x = hn::NegMulAdd(slot.sin[way], y, slot.cos[way] * x);
    a.y = hn::MulAdd(slot.cos[way], y, slot.sin[way] * x);
  }
}

// The hot loop. It carries one part of each map through a run; only the shift collects the signal.
HWY_NOINLINE void carry(const Tape::Run& run, const Slots& slots, Maps& maps,
                        Vectors Affine::*part) {
  const int collects = part == &Affine::shift ? 1 : 0;
  Carried a;
#pragma GCC unroll 8
  for (std::size_t way = 0; way < kWays; ++way) assign(a[way], maps[way].*part);
  for (const Tape::Frame& frame : run.frames) {
    if (frame.steep) {
      advance<true>(frame, slots[frame.slot], collects, a);
    } else {
      advance<false>(frame, slots[frame.slot], collects, a);
    }
  }
  const Tape::Matrix& r = run.closing;
#pragma GCC unroll 4
  for (std::size_t way = 0; way < kWays; ++way) {
    assign(maps[way].*part, {dot({all(r[0]), all(r[1]), all(r[2])}, a[way]),
                             dot({all(r[3]), all(r[4]), all(r[5])}, a[way]),
                             dot({all(r[6]), all(r[7]), all(r[8])}, a[way])});
  }
}

class Kernel {
 public:
  Kernel(const Tape& tape, const PointBatch& points)
      : tape_(tape),
        points_(points),
        in_units_(tape.cycle_length.seconds == 0),
        inner_(tape.passages.size() - 1) {}

  // Computes the kStride points from `first` on.
  void run(std::size_t first, CouplingBatch& out) {
    first_ = first;
    for (std::size_t i = 0; i < inner_.size(); ++i) pass(tape_.passages[i], true, inner_[i]);
    bool repeated = false;
    for (std::size_t way = 0; way < kWays; ++way) {
      repeated |= !hn::AllTrue(Tag(), hn::Eq(cycles(way), all(1)));
    }
    const Tape::Passage& cycle = tape_.passages.back();
    Maps maps;
    pass(cycle, repeated, maps);
    for (std::size_t way = 0; way < kWays; ++way) {
      if (repeated) maps[way] = power(maps[way], cycle.flips, cycles(way), tape_.rounding_angle);
      const Lanes total =
          in_units_ ? cycles(way) * all(tape_.cycle_length.units) : value(kDuration, way);
      // Adding 0 turns −0 into 0.
      const Vectors a = scaled_add(all(1) / total, maps[way].shift, identity_map().shift);
      const std::size_t at = first + way * kLanes;
      store(hn::Sqrt(dot(a, a)), &out.alpha[at]);
      store(a.x, &out.x[at]);
      store(a.y, &out.y[at]);
      store(a.z, &out.z[at]);
    }
  }

 private:
  HWY_INLINE Lanes value(Parameter parameter, std::size_t way) const {
    return load(points_[parameter] + first_ + way * kLanes);
  }

  HWY_INLINE Lanes cycles(std::size_t way) const {
    return value(kRepeats, way) * all(tape_.cycles);
  }

  void tabulate(const Wait& wait, Slot& slot) const {
#pragma GCC unroll 4
    for (std::size_t way = 0; way < kWays; ++way) {
      const Lanes seconds =
          hn::MulAdd(all(wait.length.units), value(kTau, way), all(wait.length.seconds));
      const CosSin phase = cos_sin_turns(value(kDetuning, way) * seconds);
      slot.cos[way] = phase.cos;
      slot.sin[way] = phase.sin;
      const Lanes weight = in_units_ ? all(wait.length.units) : seconds;
      slot.weight[0][way] = hn::Neg(weight);
      slot.weight[1][way] = all(0);
      slot.weight[2][way] = weight;
    }
  }

  // The maps of one pass. Their rotations are only right `with_rotation`.
  void pass(const Tape::Passage& passage, bool with_rotation, Maps& maps) {
    for (Affine& map : maps) {
      if (with_rotation || passage.runs.size() > 1) map = identity_map();
      assign(map.shift, identity_map().shift);
    }
    for (const Tape::Run& run : passage.runs) {
      for (std::size_t i = 0; i < run.slots.size(); ++i) tabulate(run.slots[i], slots_[i]);
      carry(run, slots_, maps, &Affine::shift);
      if (with_rotation) {
        carry(run, slots_, maps, &Affine::first);
        carry(run, slots_, maps, &Affine::second);
      }
      if (run.loop) loop(*run.loop, maps);
    }
  }

  HWY_NOINLINE void loop(const Operation& operation, Maps& maps) const {
    for (std::size_t way = 0; way < kWays; ++way) {
      const Affine passes =
          power(inner_[operation.index][way], tape_.passages[operation.index].flips,
                all(static_cast<double>(operation.passes)), tape_.rounding_angle);
      maps[way] = then(maps[way], passes, operation.sign);
    }
  }

  // Named, so that its alignment reaches the allocator whatever the instruction set.
  struct alignas(64) AlignedMaps : Maps {};

  const Tape& tape_;
  const PointBatch& points_;
  // Weights are counted in units where all times scale together, which gives the limit at t = 0.
  bool in_units_;
  std::size_t first_ = 0;
  std::vector<AlignedMaps> inner_;
  Slots slots_;
};

}  // namespace

void couple_lanes(const Tape& tape, const PointBatch& points, CouplingBatch& out) {
  Kernel kernel(tape, points);
  for (std::size_t first = 0; first < points.count; first += kStride) kernel.run(first, out);
}

}  // namespace baht::su2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::su2 {

HWY_EXPORT(couple_lanes);

void couple(const Tape& tape, const PointBatch& points, CouplingBatch& out) {
  HWY_DYNAMIC_DISPATCH(couple_lanes)(tape, points, out);
}

}  // namespace baht::su2
#endif
