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
      const Vectors a =
          scaled_add(all(1 / tape_.most_signal) / total, maps[way].shift, identity_map().shift);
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

  HWY_INLINE Lanes seconds(const Span& span, std::size_t way) const {
    return hn::MulAdd(all(span.units), value(kTau, way), all(span.seconds));
  }

  HWY_INLINE Lanes weight_of(const Span& span, std::size_t way) const {
    return in_units_ ? all(span.units) : seconds(span, way);
  }

  void tabulate(const Tilt& tilt, std::array<TiltMap, kWays>& maps) const {
    const auto spread = [](const Components& c) HWY_ATTR {
      return Vectors{all(c[0]), all(c[1]), all(c[2])};
    };
    for (std::size_t way = 0; way < kWays; ++way) {
      const TiltMap map =
          tilt_map(scaled(value(kDetuning, way) * seconds(tilt.length, way), spread(tilt.field)),
                   scaled(weight_of(tilt.length, way), spread(tilt.signal)));
      assign(maps[way].x, map.x);
      assign(maps[way].y, map.y);
      assign(maps[way].z, map.z);
      assign(maps[way].shift, map.shift);
    }
  }

  void tabulate(const Wait& wait, Slot& slot) const {
#pragma GCC unroll 4
    for (std::size_t way = 0; way < kWays; ++way) {
      const CosSin phase = cos_sin_turns(value(kDetuning, way) * seconds(wait.length, way));
      slot.cos[way] = phase.cos;
      slot.sin[way] = phase.sin;
      const Lanes weight = weight_of(wait.length, way);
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
