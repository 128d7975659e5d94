// Vectors of doubles, a sweep point or a sample to a lane. Highway includes this once for each
// instruction set, so it has a toggling guard.
#if defined(BAHT_NUMERICS_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BAHT_NUMERICS_LANES_INL_H
#undef BAHT_NUMERICS_LANES_INL_H
#else
#define BAHT_NUMERICS_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace baht::lanes::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using Lanes = hn::Vec<Tag>;
using LaneMask = hn::Mask<Tag>;
inline constexpr std::size_t kLanes = hn::MaxLanes(Tag());

HWY_INLINE Lanes all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Lanes load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Lanes value, double* to) { hn::StoreU(value, Tag(), to); }

/// The first Taylor coefficients of cos √z (offset 0) or of sin √z / √z (offset 1), in powers of
/// z / scale². Nine reach full precision for |z| up to (π/4)², and eleven up to (π/2)².
template <int kCount = 9>
constexpr std::array<double, kCount> taylor(int offset, long double scale) {
  std::array<double, kCount> coefficients{};
  long double term = offset == 0 ? 1 : scale;
  for (int k = 0; k < kCount; ++k) {
    coefficients[k] = static_cast<double>(term);
    term *= -scale * scale / ((2 * k + 1 + offset) * (2 * k + 2 + offset));
  }
  return coefficients;
}

struct CosSin {
  Lanes cos;
  Lanes sin;
};

/// GCC copies a whole struct in 16-byte pieces, which stalls the wider loads that follow.
HWY_INLINE void assign(CosSin& to, const CosSin& from) {
  to.cos = from.cos;
  to.sin = from.sin;
}

/// Of the sum of the angles.
HWY_INLINE CosSin times(const CosSin& a, const CosSin& b) {
  return {hn::NegMulAdd(a.sin, b.sin, a.cos * b.cos), hn::MulAdd(a.cos, b.sin, a.sin * b.cos)};
}

/// Two polynomials at up to four vectors, all in step, which hides their latency.
template <std::size_t kTerms, std::size_t kGroup>
HWY_INLINE void assign_polynomials(const std::array<double, kTerms>& first,
                                   const std::array<double, kTerms>& second,
                                   const std::array<Lanes, kGroup>& at,
                                   std::array<Lanes, kGroup>& first_out,
                                   std::array<Lanes, kGroup>& second_out) {
#pragma GCC unroll 11
  for (std::size_t done = 0; done < kTerms; ++done) {
    const std::size_t k = kTerms - 1 - done;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kGroup; ++i) {
      first_out[i] = done == 0 ? all(first[k]) : hn::MulAdd(first_out[i], at[i], all(first[k]));
      second_out[i] = done == 0 ? all(second[k]) : hn::MulAdd(second_out[i], at[i], all(second[k]));
    }
  }
}

/// Sets `out[i]` to the cosine and sine of 2π·turns(i). Highway's own take radians, so they are
/// neither exact at quarter turns nor right for large angles, and each does the reduction again.
template <std::size_t kCount, class Turns>
HWY_INLINE void assign_cos_sin(std::array<CosSin, kCount>& out, const Turns& turns) {
  constexpr auto kCos = taylor(0, std::numbers::pi_v<long double> / 2);
  constexpr auto kSin = taylor(1, std::numbers::pi_v<long double> / 2);
  constexpr std::size_t kGroup = kCount % 4 == 0 ? 4 : kCount;
  for (std::size_t first = 0; first < kCount; first += kGroup) {
    std::array<Lanes, kGroup> quadrant, rest, square, cos, sin;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kGroup; ++i) {
      const Lanes angle = turns(first + i);
      const Lanes quarters = (angle - hn::Round(angle)) * all(4);
      quadrant[i] = hn::Round(quarters);
      rest[i] = quarters - quadrant[i];
      square[i] = rest[i] * rest[i];
    }
    assign_polynomials(kCos, kSin, square, cos, sin);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kGroup; ++i) {
      // For a quadrant from −2 to 2, these are its cosine and sine.
      const Lanes along = all(1) - hn::Abs(quadrant[i]);
      const Lanes across = hn::MulAdd(quadrant[i], along, quadrant[i]);
      assign(out[first + i], times({cos[i], sin[i] * rest[i]}, {along, across}));
    }
  }
}

/// A real 3-vector in each lane.
struct Vectors {
  Lanes x, y, z;
};

HWY_INLINE void assign(Vectors& to, const Vectors& from) {
  to.x = from.x;
  to.y = from.y;
  to.z = from.z;
}

HWY_INLINE Vectors spread(const std::array<double, 3>& c) {
  return {all(c[0]), all(c[1]), all(c[2])};
}

HWY_INLINE Lanes dot(const Vectors& a, const Vectors& b) {
  return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, a.z * b.z));
}

HWY_INLINE Vectors cross(const Vectors& a, const Vectors& b) {
  return {hn::NegMulAdd(a.z, b.y, a.y * b.z), hn::NegMulAdd(a.x, b.z, a.z * b.x),
          hn::NegMulAdd(a.y, b.x, a.x * b.y)};
}

HWY_INLINE Vectors scaled(Lanes factor, const Vectors& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

/// factor·a + b.
HWY_INLINE Vectors scaled_add(Lanes factor, const Vectors& a, const Vectors& b) {
  return {hn::MulAdd(factor, a.x, b.x), hn::MulAdd(factor, a.y, b.y), hn::MulAdd(factor, a.z, b.z)};
}

HWY_INLINE Vectors choose(LaneMask mask, const Vectors& yes, const Vectors& no) {
  return {hn::IfThenElse(mask, yes.x, no.x), hn::IfThenElse(mask, yes.y, no.y),
          hn::IfThenElse(mask, yes.z, no.z)};
}

}  // namespace baht::lanes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
