// The multiply-adds a second of the general coupling kernel, and of the core at its peak.
#include <benchmark/benchmark.h>

#include <random>

#include "baht/core/backends/spin_half/kernels/coupling_kernel.h"
#include "baht/core/compile/compiled_experiment.h"
#include "bench/peak.h"

namespace baht::bench {
namespace {

constexpr std::int64_t kFrames = 48;
constexpr std::int64_t kOperationsInFrame = 13;

Experiment random_pulses(std::int64_t frames, std::uint64_t detunings) {
  std::mt19937_64 generator(1);
  std::uniform_real_distribution<double> degrees(0, 360);
  Experiment experiment;
  for (std::int64_t i = 0; i < frames; ++i) {
    experiment.sequence.emplace_back(Pulse{degrees(generator), degrees(generator)});
    experiment.sequence.emplace_back(Delay{1});
  }
  experiment.settings[Parameter::kDuration] = 5e-6;
  experiment.sweep = {{Parameter::kDetuning, Range{1e6, 3e6, detunings}}};
  return experiment;
}

void peak(benchmark::State& state) {
  std::int64_t done = 0;
  while (state.KeepRunning()) done += saturate_multiply_adds();
  state.SetItemsProcessed(done);
}
BENCHMARK(peak)->UseRealTime();

// Only the 13 operations of each frame count; sines, cosines and the final root come on top.
void kernel(benchmark::State& state) {
  const CompiledExperiment setup(random_pulses(kFrames, PointBatch::kCapacity), {});
  const spin_half::KernelProgram tape = spin_half::make_kernel_program(setup.program());
  PointBatch points;
  setup.load(0, PointBatch::kCapacity, points);
  spin_half::CouplingBatch out;
  while (state.KeepRunning()) {
    spin_half::couple(tape, points, out);
    benchmark::DoNotOptimize(out);
  }
  state.SetItemsProcessed(state.iterations() * std::int64_t{PointBatch::kCapacity} * kFrames *
                          kOperationsInFrame);
}
BENCHMARK(kernel)->UseRealTime();

}  // namespace
}  // namespace baht::bench

BENCHMARK_MAIN();
