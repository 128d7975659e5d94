#include "baht/core/su2/coupling_kernel.h"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/su2/coupling_kernel.cc"
#include <hwy/foreach_target.h>

#include "baht/core/su2/carry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::su2::HWY_NAMESPACE {
namespace {

using enum Parameter;

class Kernel {
 public:
  Kernel(const Tape& tape, const PointBatch& points)
      : tape_(tape),
        points_(points),
        in_units_(tape.all_in_units),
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
      const Vectors a =
          scaled_add(all(1 / tape_.most_signal) / total, maps[way].shift, identity_map().shift);
      const std::size_t place = first + way * kLanes;
      store(hn::Sqrt(dot(a, a)), &out.alpha[place]);
      store(a.x, &out.x[place]);
      store(a.y, &out.y[place]);
      store(a.z, &out.z[place]);
    }
  }

 private:
  HWY_INLINE LanePoints at(std::size_t way) const { return {points_, first_ + way * kLanes}; }
  HWY_INLINE Lanes value(Parameter parameter, std::size_t way) const { return at(way)[parameter]; }

  HWY_INLINE Lanes cycles(std::size_t way) const {
    return value(kRepeats, way) * all(tape_.cycles);
  }

  void tabulate(const Tilt& tilt, std::array<TiltMap, kWays>& maps) const {
    const Evolution& evolution = tilt.evolution;
#pragma GCC unroll 2
    for (std::size_t way = 0; way < kWays; ++way) {
      const Lanes seconds = at(way).seconds(evolution.length);
      const Precession precession = precession_of(tilt, at(way), value(kDetuning, way), seconds);
      const Lanes weight = in_units_ ? all(evolution.length.units) : seconds;
      assign_rotation(maps[way].rotation, precession);
      assign(maps[way].shift, mean_along(precession, scaled(weight, spread(evolution.signal))));
    }
  }

  void tabulate(const Wait& wait, Slot& slot) const {
#pragma GCC unroll 4
    for (std::size_t way = 0; way < kWays; ++way) {
      const Lanes seconds = at(way).seconds(wait.length);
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
      for (std::size_t i = 0; i < run.waits.size(); ++i) tabulate(run.waits[i], slots_.waits[i]);
      for (std::size_t i = 0; i < run.tilts.size(); ++i) tabulate(run.tilts[i], slots_.tilts[i]);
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
