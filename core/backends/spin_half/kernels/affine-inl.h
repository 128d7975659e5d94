// The map a → R·a + b that a loop body makes of the coupling vector, and its powers, in each lane.
#if defined(BAHT_SPIN_HALF_AFFINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BAHT_SPIN_HALF_AFFINE_INL_H
#undef BAHT_SPIN_HALF_AFFINE_INL_H
#else
#define BAHT_SPIN_HALF_AFFINE_INL_H
#endif

#include "baht/core/numerics/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;

struct Affine {
  Vectors shift;
  /// The first two columns of R. The third is their cross product.
  Vectors first, second;
};

HWY_INLINE Affine identity_map() {
  return {{all(0), all(0), all(0)}, {all(1), all(0), all(0)}, {all(0), all(1), all(0)}};
}

HWY_INLINE Affine choose(LaneMask mask, const Affine& yes, const Affine& no) {
  return {choose(mask, yes.shift, no.shift), choose(mask, yes.first, no.first),
          choose(mask, yes.second, no.second)};
}

/// `earlier`, then `later` with its signal multiplied by `sign`.
inline Affine then(const Affine& earlier, const Affine& later, double sign) {
  const Vectors third = cross(later.first, later.second);
  const auto map = [&](const Vectors& a, const Vectors& shift) HWY_ATTR {
    return scaled_add(a.x, later.first,
                      scaled_add(a.y, later.second, scaled_add(a.z, third, shift)));
  };
  const Vectors none = {all(0), all(0), all(0)};
  return {map(earlier.shift, scaled(all(sign), later.shift)), map(earlier.first, none),
          map(earlier.second, none)};
}

/// Makes R orthogonal again, and exactly 1 where it is within `rounding_angle` of that. Squaring
/// doubles either error, so 10⁹ repeats would otherwise lose nine digits.
inline void settle(Affine& map, double rounding_angle) {
  const auto unit = [](const Vectors& a) HWY_ATTR {
    return scaled(hn::NegMulAdd(all(0.5), dot(a, a), all(1.5)), a);
  };
  map.first = unit(map.first);
  map.second = unit(scaled_add(hn::Neg(dot(map.first, map.second)), map.first, map.second));
  const Vectors turn = {map.second.z, map.first.z, map.first.y};
  const LaneMask closed = hn::And(hn::Lt(dot(turn, turn), all(rounding_angle * rounding_angle)),
                                  hn::Gt(map.first.x + map.second.y, all(1)));
  map.first = choose(closed, identity_map().first, map.first);
  map.second = choose(closed, identity_map().second, map.second);
}

/// `passes` passes of `pass`, whose sign alternates if it `flips`.
inline Affine power(const Affine& pass, bool flips, Lanes passes, double rounding_angle) {
  const auto halve = [&passes]() HWY_ATTR {
    const Lanes half = hn::Floor(passes * all(0.5));
    const LaneMask odd = hn::Gt(passes, half + half);
    passes = half;
    return odd;
  };
  const LaneMask last_pass = halve();
  Affine result = identity_map();
  Affine base = then(pass, pass, flips ? -1 : 1);
  while (!hn::AllTrue(Tag(), hn::Eq(passes, all(0)))) {
    settle(base, rounding_angle);
    const LaneMask odd = halve();
    if (!hn::AllFalse(Tag(), odd)) result = choose(odd, then(result, base, 1), result);
    base = then(base, base, 1);
  }
  return choose(last_pass, then(result, pass, 1), result);
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
