#include "baht/core/backends/spin_half/kernels/response_kernel.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "baht/core/base/error.h"
#include "baht/core/compile/fold.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/backends/spin_half/kernels/response_kernel.cc"
#include <hwy/foreach_target.h>

#include "baht/core/backends/spin_half/kernels/affine-inl.h"
#include "baht/core/backends/spin_half/kernels/tilt-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;
namespace {

using enum Parameter;

// What some steps do: they collect re + i·im, advance the signal's phase, and rotate.
struct alignas(64) Wave {
  Vectors re, im;
  CosSin phase;
  Columns rotation;
  bool is_wait = false;
};

// What a stretch of time does to the signal, whatever its axis.
struct alignas(64) Resonances {
  CosSin phase;
  // The mean of the signal, and of the signal as it turns with the spin and against it.
  CosSin steady, with, against;
  // The spin's half angle.
  CosSin half;
};

// e^{iπa} · sin(πb)/(πb), given e^{iπa} and sin(πb).
HWY_INLINE CosSin damped(const CosSin& phase, Lanes sine, Lanes b) {
  const Lanes sinc =
      hn::IfThenElse(hn::Lt(hn::Abs(b), all(1e-9)), all(1), sine / (b * all(std::numbers::pi)));
  return {phase.cos * sinc, phase.sin * sinc};
}

class ResponseAlgebra {
 public:
  using Value = Wave;

  ResponseAlgebra(const ResponseQuery& query, const PointBatch& points)
      : query_(query),
        points_(points),
        stages_(query.layout.stages),
        table_(std::min(stages_.size(), kMostTabulated)),
        resonances_(table_.size()),
        rounding_angle_(query.layout.rounding_angle) {}

  void move_to(std::size_t first) {
    if (query_.stop.stop_requested()) throw Stopped();
    first_ = first;
    detuning_ = query_.first_order ? all(0) : here()[kDetuning];
    assign_pulse_axis(pulse_axis_, here(), detuning_);
    for (std::size_t i = 0; i < table_.size(); ++i) {
      const std::size_t twin = query_.layout.twins[i];
      tabulate(stages_[i], twin == i, resonances_[twin], table_[i]);
    }
  }

  static Wave identity() {
    const Affine none = identity_map();
    return {none.shift,
            none.shift,
            {all(1), all(0)},
            {none.first, none.second, cross(none.first, none.second)}};
  }

  void apply(Wave& so_far, std::uint32_t element, int sign) {
    append(so_far, wave_of(element), sign);
  }

  static void append(Wave& so_far, const Wave& later, int sign = 1) {
    join(so_far, 1, later, sign, so_far);
  }

  // One pass of a cycle without loops, and with no rotation to carry.
  void collect_cycle(Wave& out) {
    Vectors re = identity_map().shift;
    Vectors im = re;
    CosSin phase = {all(1), all(0)};
    const std::size_t tabulated = table_.size();
    for (const Operation& operation : query_.layout.program.cycle().operations) {
      const Wave& later = HWY_LIKELY(operation.index < tabulated) ? table_[operation.index]
                                                                  : wave_of(operation.index);
      const CosSin weight = signed_phase(phase, operation.sign);
      assign(phase, times(phase, later.phase));
      if (later.is_wait) {
        const CosSin gain = times(weight, {later.re.z, later.im.z});
        precess(re, later, gain.cos);
        precess(im, later, gain.sin);
      } else {
        collect(re, im, later, weight);
      }
    }
    assign(out.re, re);
    assign(out.im, im);
  }

  void settle(Wave& wave) const {
    Affine map{wave.re, wave.rotation.x, wave.rotation.y};
    HWY_NAMESPACE::settle(map, rounding_angle_);
    wave.rotation = {map.first, map.second, cross(map.first, map.second)};
    const auto [cos, sin] = wave.phase;
    const Lanes scale = hn::NegMulAdd(all(0.5), hn::MulAdd(cos, cos, sin * sin), all(1.5));
    wave.phase = {cos * scale, sin * scale};
  }

 private:
  static constexpr std::size_t kMostTabulated = 1024;

  HWY_INLINE const Wave& wave_of(std::uint32_t element) {
    if (HWY_LIKELY(element < table_.size())) return table_[element];
    if (query_.stop.stop_requested()) throw Stopped();
    Resonances resonances;
    tabulate(stages_[element], true, resonances, spare_);
    return spare_;
  }

  HWY_INLINE LanePoints here() const { return {points_, first_}; }

  static HWY_INLINE CosSin signed_phase(const CosSin& phase, int sign) {
    return {phase.cos * all(sign), phase.sin * all(sign)};
  }

  // `out` may be `earlier`.
  static HWY_INLINE void join(const Wave& earlier, int earlier_sign, const Wave& later,
                              int later_sign, Wave& out) {
    Vectors re = scaled(all(earlier_sign), earlier.re);
    Vectors im = scaled(all(earlier_sign), earlier.im);
    collect(re, im, later, signed_phase(earlier.phase, later_sign));
    assign(out.re, re);
    assign(out.im, im);
    assign(out.phase, times(earlier.phase, later.phase));
    const Vectors none = identity_map().shift;
    assign(out.rotation.x, mapped(later.rotation, earlier.rotation.x, none));
    assign(out.rotation.y, mapped(later.rotation, earlier.rotation.y, none));
    assign(out.rotation.z, mapped(later.rotation, earlier.rotation.z, none));
  }

  static HWY_INLINE void precess(Vectors& a, const Wave& wait, Lanes z_gain) {
    const CosSin xy = times({wait.rotation.x.x, wait.rotation.x.y}, {a.x, a.y});
    assign(a, {xy.cos, xy.sin, a.z + z_gain});
  }

  static HWY_INLINE void collect(Vectors& re, Vectors& im, const Wave& later,
                                 const CosSin& weight) {
    const auto [cos, sin] = weight;
    assign(re,
           mapped(later.rotation, re, scaled_add(hn::Neg(sin), later.im, scaled(cos, later.re))));
    assign(im, mapped(later.rotation, im, scaled_add(sin, later.re, scaled(cos, later.im))));
  }

  // `resonances` are those of the stage's twin, and are filled in if it `is_first` of its kind.
  void tabulate(const Stage& stage, bool is_first, Resonances& resonances, Wave& out) const {
    out.is_wait = false;
    if (const auto* motif = std::get_if<StagePair>(&stage)) {
      join(table_[motif->first.index], motif->first.sign, table_[motif->second.index],
           motif->second.sign, out);
    } else if (const auto* tilt = std::get_if<TiltedEvolution>(&stage)) {
      tabulate(*tilt, is_first, resonances, out);
    } else if (const auto* wait = std::get_if<Wait>(&stage)) {
      tabulate(*wait, out);
    } else {
      const auto& r = std::get<KernelProgram::Matrix>(stage);
      assign(out.re, identity_map().shift);
      assign(out.im, identity_map().shift);
      assign(out.phase, {all(1), all(0)});
      assign(out.rotation.x, spread({r[0], r[3], r[6]}));
      assign(out.rotation.y, spread({r[1], r[4], r[7]}));
      assign(out.rotation.z, spread({r[2], r[5], r[8]}));
    }
  }

  // Weights are counted in units where all times scale together, which gives the limit at t = 0.
  HWY_INLINE Lanes weight_of(const Duration& length, Lanes seconds) const {
    return query_.layout.program.all_in_units ? all(length.units) : seconds;
  }

  HWY_INLINE void tabulate(const Wait& wait, Wave& out) const {
    const Lanes seconds = here().seconds(wait.length);
    const Lanes periods = here()[kFrequency] * seconds;
    const std::array turns = {periods * all(0.5), detuning_ * seconds};
    std::array<CosSin, 2> angles;
    assign_cos_sin(angles, [&turns](std::size_t i) HWY_ATTR { return turns[i]; });
    const auto& [half, spin] = angles;
    const CosSin steady = damped(half, half.sin, periods);
    const Lanes weight = weight_of(wait.length, seconds);
    assign(out.phase, times(half, half));
    assign(out.re, {all(0), all(0), weight * steady.cos});
    assign(out.im, {all(0), all(0), weight * steady.sin});
    assign(out.rotation.x, {spin.cos, spin.sin, all(0)});
    assign(out.rotation.y, {hn::Neg(spin.sin), spin.cos, all(0)});
    assign(out.rotation.z, spread({0, 0, 1}));
    out.is_wait = true;
  }

  // The part of the signal across the axis turns as e^{±iφ}, each with its own resonance.
  static HWY_INLINE void assign_resonances(Resonances& to, Lanes periods, Lanes spin_turns) {
    const std::array turns = {periods, spin_turns, periods + spin_turns, periods - spin_turns};
    std::array<CosSin, 4> halves;
    assign_cos_sin(halves, [&turns](std::size_t i) HWY_ATTR { return turns[i] * all(0.5); });
    const auto& [signal, spin, sum, difference] = halves;
    assign(to.phase, times(signal, signal));
    assign(to.steady, damped(signal, signal.sin, periods));
    assign(to.with, damped(sum, difference.sin, turns[3]));
    assign(to.against, damped(difference, sum.sin, turns[2]));
    assign(to.half, spin);
  }

  HWY_INLINE void tabulate(const TiltedEvolution& tilt, bool is_first, Resonances& resonances,
                           Wave& out) const {
    const Duration& length = tilt.evolution.length;
    const Lanes seconds =
        tilt.at_rabi ? all(length.turns) * pulse_axis_.period : here().seconds(length);
    const Precession spin = tilt.at_rabi ? precession_of(tilt, pulse_axis_)
                                         : precession_of(tilt, here(), detuning_, seconds);
    if (is_first) assign_resonances(resonances, here()[kFrequency] * seconds, spin.turns);
    const auto& [phase, steady, with, against, half] = resonances;
    assign(out.phase, phase);
    assign_rotation(out.rotation, spin, half);
    const Vectors signal = scaled(weight_of(length, seconds), spread(tilt.evolution.signal));
    const Vectors once = scaled(all(0.5), cross(spin.axis, signal));
    const Vectors across = cross(once, spin.axis);
    const Vectors along = scaled_add(all(-2), across, signal);
    assign(out.re, scaled_add(steady.cos, along,
                              scaled_add(with.cos + against.cos, across,
                                         scaled(with.sin - against.sin, once))));
    assign(out.im, scaled_add(steady.sin, along,
                              scaled_add(with.sin + against.sin, across,
                                         scaled(against.cos - with.cos, once))));
  }

  Wave spare_;
  PulseAxis pulse_axis_;
  Lanes detuning_;
  const ResponseQuery& query_;
  const PointBatch& points_;
  const std::vector<Stage>& stages_;
  std::vector<Wave> table_;
  std::vector<Resonances> resonances_;
  double rounding_angle_;
  std::size_t first_ = 0;
};

using Unpacked = std::array<std::array<double, kLanes>, 15>;

void unpack(std::initializer_list<const Vectors*> vectors, Unpacked& out) {
  std::size_t row = 0;
  for (const Vectors* vector : vectors) {
    store(vector->x, out[row++].data());
    store(vector->y, out[row++].data());
    store(vector->z, out[row++].data());
  }
}

}  // namespace

std::size_t count_response_lanes() { return kLanes; }

void respond_lanes(const ResponseQuery& query, const PointBatch& points, ResponseVector* out) {
  const Program& program = query.layout.program;
  ResponseAlgebra algebra(query, points);
  for (std::size_t first = 0; first < points.count; first += kLanes) {
    const std::size_t count = std::min(kLanes, points.count - first);
    const double* repeats = points[kRepeats] + first;
    algebra.move_to(first);
    Unpacked lanes;
    std::optional<Fold<ResponseAlgebra>> fold;
    if (query.with_rotation) {
      fold.emplace(program, algebra);
    } else {
      Wave whole;
      algebra.collect_cycle(whole);
      unpack({&whole.re, &whole.im}, lanes);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const double cycles = repeats[i] * static_cast<double>(program.cycles);
      if (fold && (i == 0 || repeats[i] != repeats[i - 1])) {
        const Wave whole = (*fold)(static_cast<std::uint64_t>(cycles));
        unpack({&whole.re, &whole.im, &whole.rotation.x, &whole.rotation.y, &whole.rotation.z},
               lanes);
      }
      const double total = program.all_in_units ? cycles * program.cycle().length.units
                                                : points[kDuration][first + i];
      const double scale = 1 / (total * program.most_signal);
      ResponseVector& response = out[first + i];
      for (int k = 0; k < 3; ++k) {
        response.real[k] = scale * lanes[k][i];
        response.imaginary[k] = scale * lanes[3 + k][i];
      }
      for (int k = 0; k < 9 && query.with_rotation; ++k)
        response.rotation(k % 3, k / 3) = lanes[6 + k][i];
    }
  }
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::spin_half {

HWY_EXPORT(count_response_lanes);
HWY_EXPORT(respond_lanes);

std::size_t response_lanes() { return HWY_DYNAMIC_DISPATCH(count_response_lanes)(); }

void respond(const ResponseQuery& query, const PointBatch& points, ResponseVector* out) {
  HWY_DYNAMIC_DISPATCH(respond_lanes)(query, points, out);
}

}  // namespace baht::spin_half
#endif
