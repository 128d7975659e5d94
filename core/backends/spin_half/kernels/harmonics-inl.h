// Sums Fourier series of a vector, at a different phase in each lane.
#if defined(BAHT_SPIN_HALF_HARMONICS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BAHT_SPIN_HALF_HARMONICS_INL_H
#undef BAHT_SPIN_HALF_HARMONICS_INL_H
#else
#define BAHT_SPIN_HALF_HARMONICS_INL_H
#endif

#include "baht/core/backends/spin_half/kernels/harmonics.h"
#include "baht/core/numerics/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;

/// The multiples of θ that all series need.
struct Overtones {
  /// ½θ, (3/2)θ and so on.
  std::array<CosSin, Harmonics::kBand / 2> within;
  /// The middle of the first band, and the distance to the next.
  CosSin middle, between;
};

HWY_INLINE void assign_overtones(Overtones& tones, const CosSin& half) {
  assign(tones.within[0], half);
  const CosSin whole = times(tones.within[0], tones.within[0]);
  const CosSin twice = times(whole, whole);
  assign(tones.within[1], times(tones.within[0], whole));
  assign(tones.within[2], times(tones.within[0], twice));
  assign(tones.within[3], times(tones.within[1], twice));
  assign(tones.middle, times(tones.within[2], twice));
  assign(tones.between, times(tones.middle, tones.within[3]));
}

HWY_INLINE Lanes weighted(const std::array<double, Harmonics::kBand>& factors,
                          const Overtones& tones) {
  Lanes sum = all(factors[0]) * tones.within[0].cos;
  sum = hn::MulAdd(all(factors[1]), tones.within[0].sin, sum);
#pragma GCC unroll 3
  for (std::size_t j = 1; j < tones.within.size(); ++j) {
    sum = hn::MulAdd(all(factors[2 * j]), tones.within[j].cos, sum);
    sum = hn::MulAdd(all(factors[2 * j + 1]), tones.within[j].sin, sum);
  }
  return sum;
}

HWY_INLINE Vectors sum(const Harmonics& harmonics, const Overtones& tones) {
  Vectors total = spread(harmonics.constant);
  CosSin middle = {tones.middle.cos, tones.middle.sin};
  for (const auto& [x, y, z] : harmonics.bands) {
    const Vectors with_cos = {weighted(x.with_cos, tones), weighted(y.with_cos, tones),
                              weighted(z.with_cos, tones)};
    assign(total, scaled_add(middle.cos, with_cos, total));
    const Vectors with_sin = {weighted(x.with_sin, tones), weighted(y.with_sin, tones),
                              weighted(z.with_sin, tones)};
    assign(total, scaled_add(middle.sin, with_sin, total));
    assign(middle, times(middle, tones.between));
  }
  return total;
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
