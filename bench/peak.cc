#include "bench/peak.h"

#include <benchmark/benchmark.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak.cc"
#include <hwy/foreach_target.h>

#include "baht/core/numerics/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace baht::lanes::HWY_NAMESPACE {

std::int64_t saturate() {
  // More chains than latency times ports, and few enough for sixteen registers.
  constexpr std::size_t kChains = 12;
  constexpr std::int64_t kSteps = 100'000;
  double seed = 0.5;
  benchmark::DoNotOptimize(seed);
  const Lanes factor = all(seed);
  std::array<Lanes, kChains> chains;
#pragma GCC unroll 12
  for (std::size_t i = 0; i < kChains; ++i) chains[i] = all(seed * static_cast<double>(i));
  for (std::int64_t step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
    for (Lanes& chain : chains) chain = hn::MulAdd(chain, factor, factor);
  }
  Lanes sum = all(0);
#pragma GCC unroll 12
  for (const Lanes chain : chains) sum = sum + chain;
  benchmark::DoNotOptimize(hn::GetLane(sum));
  return kSteps * kChains * kLanes;
}

}  // namespace baht::lanes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace baht::lanes {
HWY_EXPORT(saturate);

}  // namespace baht::lanes

std::int64_t baht::bench::saturate_multiply_adds() {
  using namespace lanes;
  return HWY_DYNAMIC_DISPATCH(saturate)();
}

#endif
