#include <algorithm>
#include <cmath>

#include "baht/core/backends/spin_half/magnus/continuation.h"
#include "baht/core/base/error.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "baht/core/backends/spin_half/magnus/continuation_kernel.cc"
#include <hwy/foreach_target.h>

#include "baht/core/numerics/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::spin_half::HWY_NAMESPACE {

using namespace lanes::HWY_NAMESPACE;
namespace {

struct Complexes {
  Lanes re, im;
};

// a·b + c.
HWY_INLINE Complexes multiply_add(const Complexes& a, const Complexes& b, const Complexes& c) {
  return {hn::MulAdd(a.re, b.re, hn::NegMulAdd(a.im, b.im, c.re)),
          hn::MulAdd(a.re, b.im, hn::MulAdd(a.im, b.re, c.im))};
}

HWY_INLINE Complexes times(const Complexes& a, const Complexes& b) {
  return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.re, b.im, a.im * b.re)};
}

HWY_INLINE Complexes times(double factor, const Complexes& a) {
  return {all(factor) * a.re, all(factor) * a.im};
}

HWY_INLINE Complexes plus(const Complexes& a, const Complexes& b) {
  return {a.re + b.re, a.im + b.im};
}

// The cosine is kept less 1, or a million short frames would each round it the same way.
struct Angle {
  Complexes cos_less_one;
  // For a driven frame, the sine over the angle.
  Complexes sin;
};

// The cosine and sinc of an angle, from its square. `bound` is at least the size of every lane's
// angle, and the same in all calls for one circle.
HWY_INLINE Angle cos_sinc(const Complexes& whole_square, double bound) {
  constexpr auto kCos = taylor(0, 1);
  constexpr auto kSin = taylor(1, 1);
  int halvings = 0;
  double scale = 1;
  for (; bound * scale > 0.75; scale /= 2) ++halvings;
  Complexes square = times(scale * scale, whole_square);
  Complexes cos = {all(kCos[8]), all(0)};
  Complexes sinc = {all(kSin[8]), all(0)};
#pragma GCC unroll 7
  for (int k = 7; k >= 1; --k) {
    cos = multiply_add(cos, square, {all(kCos[k]), all(0)});
    sinc = multiply_add(sinc, square, {all(kSin[k]), all(0)});
  }
  cos = times(cos, square);
  sinc = multiply_add(sinc, square, {all(1), all(0)});
  for (; halvings > 0; --halvings) {
    const Complexes doubled = multiply_add(sinc, cos, sinc);
    cos = times(-2, times(square, times(sinc, sinc)));
    sinc = doubled;
    square = times(4, square);
  }
  return {cos, sinc};
}

HWY_INLINE Angle tabulate(const FrameRun::Slot& slot, const Complexes& lambda, double largest) {
  const Complexes angle = times(slot.length, lambda);
  const Complexes rest = plus(times(2 * slot.overlap, lambda), {all(slot.drive_squared), all(0)});
  const Angle result = cos_sinc(multiply_add(angle, angle, rest),
                                std::sqrt(slot.drive_squared) + slot.length * largest);
  return slot.drive_squared != 0 ? result : Angle{result.cos_less_one, times(result.sin, angle)};
}

// w, x, y, z.
using Quaternions = std::array<Complexes, 4>;

// a·p + b·q + c·r.
HWY_INLINE Complexes combine(double a, const Complexes& p, double b, const Complexes& q, double c,
                             const Complexes& r) {
  return {hn::MulAdd(all(a), p.re, hn::MulAdd(all(b), q.re, all(c) * r.re)),
          hn::MulAdd(all(a), p.im, hn::MulAdd(all(b), q.im, all(c) * r.im))};
}

HWY_INLINE void turn(Quaternions& q, const std::array<double, 3>& axis, const Angle& angle) {
  const auto [x, y, z] = axis;
  const Quaternions across = {
      combine(-x, q[1], -y, q[2], -z, q[3]), combine(x, q[0], y, q[3], -z, q[2]),
      combine(y, q[0], z, q[1], -x, q[3]), combine(z, q[0], x, q[2], -y, q[1])};
#pragma GCC unroll 4
  for (std::size_t k = 0; k < 4; ++k) {
    q[k] = plus(q[k], multiply_add(angle.cos_less_one, q[k], times(angle.sin, across[k])));
  }
}

HWY_INLINE void drive(Quaternions& q, const FrameRun::Parts& parts, const Angle& angle,
                      const Complexes& lambda) {
  const Complexes cos = plus(angle.cos_less_one, {all(1), all(0)});
  const Complexes rising = times(lambda, angle.sin);
  const Quaternions earlier = q;
  q.fill({all(0), all(0)});
#pragma GCC unroll 4
  for (std::size_t i = 0; i < 4; ++i) {
    const Complexes part = combine(parts[0][i], cos, parts[1][i], angle.sin, parts[2][i], rising);
    const Complexes negated = times(-1, part);
#pragma GCC unroll 4
    for (std::size_t j = 0; j < 4; ++j)
      q[i ^ j] = multiply_add(kUnitSigns[i][j] > 0 ? part : negated, earlier[j], q[i ^ j]);
  }
}

}  // namespace

void multiply_lanes(std::span<const FrameRun> runs, std::span<const Complex> lambdas,
                    double largest, const std::stop_token& stop, Sample* out) {
  std::array<Angle, FrameRun::kMostSlots> angles;
  for (std::size_t first = 0; first < lambdas.size(); first += kLanes) {
    const std::size_t count = std::min(kLanes, lambdas.size() - first);
    std::array<double, kLanes> re{};
    std::array<double, kLanes> im{};
    for (std::size_t i = 0; i < count; ++i) {
      re[i] = lambdas[first + i].real();
      im[i] = lambdas[first + i].imag();
    }
    const Complexes lambda = {load(re.data()), load(im.data())};
    const Complexes zero = {all(0), all(0)};
    Quaternions q = {Complexes{all(1), all(0)}, zero, zero, zero};
    for (const FrameRun& run : runs) {
      if (stop.stop_requested()) throw Stopped();
      for (std::size_t slot = 0; slot < run.slots.size(); ++slot)
        angles[slot] = tabulate(run.slots[slot], lambda, largest);
      auto parts = run.parts.begin();
      for (const FrameRun::Factor& factor : run.factors) {
        if (run.slots[factor.slot].drive_squared == 0) {
          turn(q, factor.axis, angles[factor.slot]);
        } else {
          drive(q, *parts++, angles[factor.slot], lambda);
        }
      }
    }
    for (int k = 0; k < 4; ++k) {
      store(q[k].re, re.data());
      store(q[k].im, im.data());
      for (std::size_t i = 0; i < count; ++i) {
        (k == 0 ? out[first + i].w : out[first + i].v[k - 1]) = {re[i], im[i]};
      }
    }
  }
}

}  // namespace baht::spin_half::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::spin_half {

HWY_EXPORT(multiply_lanes);

std::vector<Sample> multiply_legs(std::span<const FrameRun> runs, std::span<const Complex> lambdas,
                                  const std::stop_token& stop) {
  double largest = 0;
  for (const Complex lambda : lambdas) largest = std::max(largest, std::norm(lambda));
  std::vector<Sample> samples(lambdas.size());
  HWY_DYNAMIC_DISPATCH(multiply_lanes)(runs, lambdas, std::sqrt(largest), stop, samples.data());
  return samples;
}

}  // namespace baht::spin_half
#endif
