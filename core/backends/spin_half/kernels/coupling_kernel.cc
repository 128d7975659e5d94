#include "baht/core/backends/spin_half/kernels/coupling_kernel.h"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/backends/spin_half/kernels/coupling_kernel.cc"
#include <hwy/foreach_target.h>

#include "baht/core/backends/spin_half/kernels/carry-inl.h"
#include "baht/core/backends/spin_half/kernels/harmonics-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;
namespace {

using enum Parameter;

HWY_INLINE Vectors store_vector(Lanes scale, const Vectors& vector, std::size_t place,
                                CouplingBatch& out) {
  // Adding 0 turns −0 into 0.
  const Vectors a = scaled_add(scale, vector, identity_map().shift);
  store(a.x, &out.x[place]);
  store(a.y, &out.y[place]);
  store(a.z, &out.z[place]);
  return a;
}

class CouplingKernel {
 public:
  CouplingKernel(const KernelProgram& layout, const PointBatch& points)
      : layout_(layout),
        points_(points),
        in_units_(layout.all_in_units),
        inner_(layout.passages.size() - 1) {}

  // Computes the kStride points from `first` on.
  void run(std::size_t first, CouplingBatch& out) {
    first_ = first;
    for (std::size_t way = 0; layout_.has_pulses_at_rabi && way < kWays; ++way)
      assign_pulse_axis(slots_.axes[way], at(way), value(kDetuning, way));
    for (std::size_t i = 0; i < inner_.size(); ++i) pass(layout_.passages[i], true, inner_[i]);
    bool repeated = false;
    for (std::size_t way = 0; way < kWays; ++way) {
      repeated |= !hn::AllTrue(Tag(), hn::Eq(cycles(way), all(1)));
    }
    const KernelProgram::LoopBody& cycle = layout_.passages.back();
    Maps maps;
    pass(cycle, repeated, maps);
    for (std::size_t way = 0; way < kWays; ++way) {
      if (repeated) maps[way] = power(maps[way], cycle.flips, cycles(way), layout_.rounding_angle);
      const Lanes total =
          in_units_ ? cycles(way) * all(layout_.cycle_length.units) : value(kDuration, way);
      const std::size_t place = first + way * kLanes;
      const Vectors a =
          store_vector(all(1 / layout_.most_signal) / total, maps[way].shift, place, out);
      store(hn::Sqrt(dot(a, a)), &out.alpha[place]);
    }
  }

 private:
  HWY_INLINE LanePoints at(std::size_t way) const { return {points_, first_ + way * kLanes}; }
  HWY_INLINE Lanes value(Parameter parameter, std::size_t way) const { return at(way)[parameter]; }

  HWY_INLINE Lanes cycles(std::size_t way) const {
    return value(kRepeats, way) * all(layout_.cycles);
  }

  // Each loop is short, so that the processor overlaps the long chains of several ways.
  void tabulate_pulse(const TiltedEvolution& pulse, std::array<TiltMap, kWays>& maps) const {
    const std::array<PulseAxis, kWays>& axes = slots_.axes;
    std::array<CosSin, kWays> halves;
    assign_cos_sin(halves, [&, half_turns = all(pulse.evolution.length.turns / 2)](std::size_t way)
                               HWY_ATTR { return half_turns * axes[way].rate; });
    const TiltedEvolution local = pulse;
    for (std::size_t way = 0; way < kWays; ++way) {
      const Precession precession = precession_of(local, axes[way]);
      assign_rotation(maps[way].rotation, precession, halves[way]);
      if (!local.senses) continue;
      const Lanes seconds = all(local.evolution.length.turns) * axes[way].period;
      assign(maps[way].shift, mean_along_z(precession, halves[way], seconds));
    }
  }

  void tabulate(const TiltedEvolution& tilt, std::array<TiltMap, kWays>& maps) const {
    if (tilt.at_rabi) return tabulate_pulse(tilt, maps);
    const Evolution& evolution = tilt.evolution;
    std::array<Lanes, kWays> seconds;
    std::array<Precession, kWays> spins;
    for (std::size_t way = 0; way < kWays; ++way) {
      seconds[way] = at(way).seconds(evolution.length);
      const Precession spin = precession_of(tilt, at(way), value(kDetuning, way), seconds[way]);
      spins[way].turns = spin.turns;
      spins[way].per_turn = spin.per_turn;
      assign(spins[way].axis, spin.axis);
    }
    std::array<CosSin, kWays> halves;
    assign_cos_sin(halves, [&](std::size_t way) HWY_ATTR { return spins[way].turns * all(0.5); });
    for (std::size_t way = 0; way < kWays; ++way) {
      assign_rotation(maps[way].rotation, spins[way], halves[way]);
      if (!tilt.senses) continue;
      const Lanes weight = in_units_ ? all(evolution.length.units) : seconds[way];
      assign(maps[way].shift,
             mean_along(spins[way], halves[way], scaled(weight, spread(evolution.signal))));
    }
  }

  void tabulate(const Wait& wait, Slot& slot) const {
    std::array<Lanes, kWays> seconds;
    for (std::size_t way = 0; way < kWays; ++way) seconds[way] = at(way).seconds(wait.length);
    assign_cos_sin(slot.phase,
                   [&](std::size_t way) HWY_ATTR { return value(kDetuning, way) * seconds[way]; });
    for (std::size_t way = 0; way < kWays; ++way) {
      const Lanes weight = in_units_ ? all(wait.length.units) : seconds[way];
      slot.weight[0][way] = hn::Neg(weight);
      slot.weight[1][way] = all(0);
      slot.weight[2][way] = weight;
    }
  }

  // The maps of one pass. Their rotations are only right `with_rotation`.
  void pass(const KernelProgram::LoopBody& passage, bool with_rotation, Maps& maps) {
    for (Affine& map : maps) {
      if (with_rotation || passage.runs.size() > 1) map = identity_map();
      assign(map.shift, identity_map().shift);
    }
    for (const KernelProgram::Run& run : passage.runs) {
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
          power(inner_[operation.index][way], layout_.passages[operation.index].flips,
                all(static_cast<double>(operation.passes)), layout_.rounding_angle);
      maps[way] = then(maps[way], passes, operation.sign);
    }
  }

  // Named, so that its alignment reaches the allocator whatever the instruction set.
  struct alignas(64) AlignedMaps : Maps {};

  const KernelProgram& layout_;
  const PointBatch& points_;
  // Weights are counted in units where all times scale together, which gives the limit at t = 0.
  bool in_units_;
  std::size_t first_ = 0;
  std::vector<AlignedMaps> inner_;
  Slots slots_;
};

// The series is for one repeat. And with no phase at all, alpha must be alpha_aht to the last bit.
HWY_INLINE LaneMask is_beyond_series(const LanePoints& points) {
  return hn::Or(hn::Gt(points[kRepeats], all(1)), hn::Eq(points[kDetuning] * points[kTau], all(0)));
}

// Computes the kStride points from `first` on.
void sum_series(const CouplingHarmonics& harmonics, const PointBatch& points, std::size_t first,
                bool with_vector, CouplingBatch& out) {
  const Lanes half_step = all(harmonics.step / 2);
  const Lanes scale = all(1 / harmonics.total);
  std::array<CosSin, kWays> halves;
  assign_cos_sin(halves, [&](std::size_t way) HWY_ATTR {
    const LanePoints at{points, first + way * kLanes};
    return at[kDetuning] * (half_step * at[kTau]);
  });
  std::array<Overtones, kWays> tones;
  for (std::size_t way = 0; way < kWays; ++way) assign_overtones(tones[way], halves[way]);
  for (std::size_t way = 0; way < kWays; ++way) {
    const Vectors a = scaled(scale, sum(harmonics.midway, tones[way]));
    store(dot(a, a), &out.alpha[first + way * kLanes]);
  }
  for (std::size_t place = first; place < first + kStride; place += kLanes)
    store(hn::Sqrt(load(&out.alpha[place])), &out.alpha[place]);
  for (std::size_t way = 0; with_vector && way < kWays; ++way)
    store_vector(scale, sum(harmonics.at_end, tones[way]), first + way * kLanes, out);
}

}  // namespace

void couple_lanes(const KernelProgram& layout, const PointBatch& points, CouplingBatch& out) {
  CouplingKernel kernel(layout, points);
  for (std::size_t first = 0; first < points.count; first += kStride) kernel.run(first, out);
}

void sum_lanes(const KernelProgram& layout, const CouplingHarmonics& harmonics,
               const PointBatch& points, bool with_vector, CouplingBatch& out) {
  CouplingBatch carried;
  for (std::size_t first = 0; first < points.count; first += kStride) {
    std::size_t left = 0;
    for (std::size_t place = first; place < first + kStride; place += kLanes)
      left += hn::CountTrue(Tag(), is_beyond_series({points, place}));
    if (left < kStride) sum_series(harmonics, points, first, with_vector, out);
    if (left == 0) continue;
    CouplingKernel(layout, points).run(first, carried);
    for (std::size_t place = first; place < first + kStride; place += kLanes) {
      const LaneMask beyond = is_beyond_series({points, place});
      for (const auto column :
           {&CouplingBatch::alpha, &CouplingBatch::x, &CouplingBatch::y, &CouplingBatch::z}) {
        hn::BlendedStore(load(&(carried.*column)[place]), beyond, Tag(), &(out.*column)[place]);
      }
    }
  }
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::spin_half {

HWY_EXPORT(couple_lanes);
HWY_EXPORT(sum_lanes);

void couple(const KernelProgram& layout, const PointBatch& points, CouplingBatch& out) {
  HWY_DYNAMIC_DISPATCH(couple_lanes)(layout, points, out);
}

void couple(const KernelProgram& layout, const CouplingHarmonics& harmonics,
            const PointBatch& points, bool with_vector, CouplingBatch& out) {
  HWY_DYNAMIC_DISPATCH(sum_lanes)(layout, harmonics, points, with_vector, out);
}

}  // namespace baht::spin_half
#endif
