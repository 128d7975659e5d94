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

// A matrix with each entry in every lane.
using Spread = std::array<Lanes, 9>;

HWY_INLINE Spread spread(const Tape::Matrix& r) {
  return {all(r[0]), all(r[1]), all(r[2]), all(r[3]), all(r[4]),
          all(r[5]), all(r[6]), all(r[7]), all(r[8])};
}

HWY_INLINE Vectors rotated(const Spread& r, const Vectors& a, Lanes z_shift) {
  return {hn::MulAdd(r[0], a.x, hn::MulAdd(r[1], a.y, r[2] * a.z)),
          hn::MulAdd(r[3], a.x, hn::MulAdd(r[4], a.y, r[5] * a.z)),
          hn::MulAdd(r[6], a.x, hn::MulAdd(r[7], a.y, hn::MulAdd(r[8], a.z, z_shift)))};
}

// The hot loop. It carries one part of each map through a run; only the shift collects the signal.
// With 32 registers the vectors stay in them. With 16 the matrix does, and the vectors go through
// memory, which takes half the loads.
HWY_NOINLINE void carry(const Tape::Run& run, const Slots& slots, Maps& maps,
                        Vectors Affine::*part) {
  const int collects = part == &Affine::shift ? 1 : 0;
  std::array<Vectors, kWays> a;
#pragma GCC unroll 8
  for (std::size_t way = 0; way < kWays; ++way) a[way] = maps[way].*part;
  for (const Tape::Frame& frame : run.frames) {
    const Slot& slot = slots[frame.slot];
    const auto& weight = slot.weight[1 + frame.sign * collects];
    const Spread rotation = spread(frame.rotation);
#pragma GCC unroll 4
    for (std::size_t way = 0; way < kWays; ++way) {
      const Vectors b = rotated(rotation, a[way], weight[way]);
      a[way] = {hn::NegMulAdd(slot.sin[way], b.y, slot.cos[way] * b.x),
                hn::MulAdd(slot.sin[way], b.x, slot.cos[way] * b.y), b.z};
    }
  }
#pragma GCC unroll 8
  for (std::size_t way = 0; way < kWays; ++way) {
    maps[way].*part = run.closing ? rotated(spread(*run.closing), a[way], all(0)) : a[way];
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
    for (Affine& map : maps) map = identity_map();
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
