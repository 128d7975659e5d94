#include "baht/core/su2/response_kernel.h"

#include <algorithm>
#include <vector>

#include "baht/core/model/error.h"
#include "baht/core/model/fold.h"
#include "baht/core/su2/rotation.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/su2/response_kernel.cc"
#include <hwy/foreach_target.h>

#include "baht/core/su2/affine-inl.h"
#include "baht/core/su2/tilt-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::su2::HWY_NAMESPACE {
namespace {

using enum Parameter;

// What some steps do: they collect re + i·im, advance the signal's phase, and rotate.
struct alignas(64) Wave {
  Vectors re, im;
  CosSin phase;
  Columns rotation;
  bool is_wait = false;
};

HWY_INLINE CosSin times(const CosSin& a, const CosSin& b) {
  return {hn::NegMulAdd(a.sin, b.sin, a.cos * b.cos), hn::MulAdd(a.cos, b.sin, a.sin * b.cos)};
}

// e^{iπa} · sin(πb)/(πb), given e^{iπa} and sin(πb).
HWY_INLINE CosSin damped(const CosSin& phase, Lanes sine, Lanes b) {
  const Lanes sinc =
      hn::IfThenElse(hn::Lt(hn::Abs(b), all(1e-9)), all(1), sine / (b * all(std::numbers::pi)));
  return {phase.cos * sinc, phase.sin * sinc};
}

class Algebra {
 public:
  using Value = Wave;

  Algebra(const ResponseQuery& query, const PointBatch& points)
      : query_(query),
        points_(points),
        table_(std::min(query.stages.size(), kMostTabulated)),
        rounding_angle_(rounding_angle(query.program.operations())) {}

  void move_to(std::size_t first) {
    first_ = first;
    for (std::size_t i = 0; i < table_.size(); ++i) tabulate(query_.stages[i], table_[i]);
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
    collect(so_far.re, so_far.im, later,
            {so_far.phase.cos * all(sign), so_far.phase.sin * all(sign)});
    so_far.phase = times(so_far.phase, later.phase);
    for (Vectors* column : {&so_far.rotation.x, &so_far.rotation.y, &so_far.rotation.z}) {
      assign(*column, mapped(later.rotation, *column, identity_map().shift));
    }
  }

  // One pass of a cycle without loops, and with no rotation to carry.
  void collect_cycle(Wave& out) {
    Vectors re = identity_map().shift;
    Vectors im = re;
    CosSin phase = {all(1), all(0)};
    const std::size_t tabulated = table_.size();
    for (const Operation& operation : query_.program.cycle().operations) {
      const Wave& later = HWY_LIKELY(operation.index < tabulated) ? table_[operation.index]
                                                                  : wave_of(operation.index);
      const CosSin weight = operation.sign > 0   ? phase
                            : operation.sign < 0 ? CosSin{hn::Neg(phase.cos), hn::Neg(phase.sin)}
                                                 : CosSin{all(0), all(0)};
      phase = times(phase, later.phase);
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
    tabulate(query_.stages[element], spare_);
    return spare_;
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

  void tabulate(const Stage& stage, Wave& out) const {
    if (query_.stop.stop_requested()) throw Stopped();
    const LanePoints points{points_, first_};
    const Lanes detuning = query_.first_order ? all(0) : points[kDetuning];
    if (const auto* r = std::get_if<Tape::Matrix>(&stage)) {
      out = identity();
      assign(out.rotation.x, spread({(*r)[0], (*r)[3], (*r)[6]}));
      assign(out.rotation.y, spread({(*r)[1], (*r)[4], (*r)[7]}));
      assign(out.rotation.z, spread({(*r)[2], (*r)[5], (*r)[8]}));
      return;
    }
    const auto* tilt = std::get_if<Tilt>(&stage);
    const Span& length = tilt != nullptr ? tilt->evolution.length : std::get<Wait>(stage).length;
    const Lanes seconds = points.seconds(length);
    // Weights are counted in units where all times scale together, which gives the limit at t = 0.
    const Lanes weight = query_.program.all_in_units ? all(length.units) : seconds;
    const Lanes periods = points[kFrequency] * seconds;
    const CosSin half = cos_sin_turns(periods * all(0.5));
    const CosSin steady = damped(half, half.sin, periods);
    const CosSin phase = times(half, half);
    out.phase.cos = phase.cos;
    out.phase.sin = phase.sin;
    out.is_wait = tilt == nullptr;
    if (tilt == nullptr) {
      const auto [cos, sin] = cos_sin_turns(detuning * seconds);
      assign(out.re, {all(0), all(0), weight * steady.cos});
      assign(out.im, {all(0), all(0), weight * steady.sin});
      assign(out.rotation.x, {cos, sin, all(0)});
      assign(out.rotation.y, {hn::Neg(sin), cos, all(0)});
      assign(out.rotation.z, spread({0, 0, 1}));
      return;
    }
    const Precession spin = precession_of(*tilt, points, detuning, seconds);
    assign_rotation(out.rotation, spin);
    // The part of the signal across the axis turns as e^{±iφ}, each with its own resonance.
    const CosSin sum = cos_sin_turns((periods + spin.turns) * all(0.5));
    const CosSin difference = cos_sin_turns((periods - spin.turns) * all(0.5));
    const CosSin with = damped(sum, difference.sin, periods - spin.turns);
    const CosSin against = damped(difference, sum.sin, periods + spin.turns);
    const Vectors signal = scaled(weight, spread(tilt->evolution.signal));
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

  const ResponseQuery& query_;
  const PointBatch& points_;
  std::vector<Wave> table_;
  double rounding_angle_;
  std::size_t first_ = 0;

  Wave spare_;
};

using Unpacked = std::array<std::array<double, kLanes>, 15>;

void unpack(const Wave& wave, Unpacked& out) {
  std::size_t row = 0;
  for (const Vectors* vector :
       {&wave.re, &wave.im, &wave.rotation.x, &wave.rotation.y, &wave.rotation.z}) {
    store(vector->x, out[row++].data());
    store(vector->y, out[row++].data());
    store(vector->z, out[row++].data());
  }
}

}  // namespace

void respond_lanes(const ResponseQuery& query, const PointBatch& points, Response* out) {
  const Program& program = query.program;
  Algebra algebra(query, points);
  for (std::size_t first = 0; first < points.count; first += kLanes) {
    const std::size_t count = std::min(kLanes, points.count - first);
    const double* repeats = points[kRepeats] + first;
    algebra.move_to(first);
    Fold fold(program, algebra);
    Unpacked lanes;
    for (std::size_t i = 0; i < count; ++i) {
      const double cycles = repeats[i] * static_cast<double>(program.cycles);
      if (i == 0 || repeats[i] != repeats[i - 1]) {
        Wave whole =
            query.with_rotation ? fold(static_cast<std::uint64_t>(cycles)) : Algebra::identity();
        if (!query.with_rotation) algebra.collect_cycle(whole);
        unpack(whole, lanes);
      }
      const double total = program.all_in_units ? cycles * program.cycle().length.units
                                                : points[kDuration][first + i];
      const double scale = 1 / (total * program.most_signal);
      Response& response = out[first + i];
      for (int k = 0; k < 3; ++k) {
        response.real[k] = scale * lanes[k][i];
        response.imaginary[k] = scale * lanes[3 + k][i];
      }
      for (int k = 0; k < 9 && query.with_rotation; ++k)
        response.rotation(k % 3, k / 3) = lanes[6 + k][i];
    }
  }
}

}  // namespace baht::su2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::su2 {

HWY_EXPORT(respond_lanes);

std::vector<Stage> make_stages(const Program& program) {
  std::vector<Stage> stages;
  stages.reserve(program.elements.size());
  for (const Element& element : program.elements) {
    if (const auto* wait = std::get_if<Wait>(&element)) {
      stages.emplace_back(*wait);
    } else if (const auto* evolution = std::get_if<Evolution>(&element)) {
      stages.emplace_back(make_tilt(*evolution));
    } else {
      stages.emplace_back(to_matrix(control_rotation(program, element, {})));
    }
  }
  return stages;
}

void respond(const ResponseQuery& query, const PointBatch& points, Response* out) {
  HWY_DYNAMIC_DISPATCH(respond_lanes)(query, points, out);
}

}  // namespace baht::su2
#endif
