// How the time of `coupling` grows: each case at its usual size, and at ten times that.
#include <benchmark/benchmark.h>

#include <cmath>
#include <tuple>

#include "baht/core/analysis/coupling.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/core/run/stream.h"
#include "bench/ratios.h"

namespace baht::bench {
namespace {

struct Size {
  std::size_t spins = 1;
  /// Copies of DROID-60, written out.
  std::size_t copies = 1;
  std::uint64_t points = 1;
  double repeats = 1;
};

Experiment droid(const Size& size) {
  Experiment experiment{.signal = {Waveform::kAc}};
  const Sequence cycle = read_sequence("droid60");
  for (std::size_t copy = 0; copy < size.copies; ++copy)
    experiment.sequence.insert(experiment.sequence.end(), cycle.begin(), cycle.end());
  experiment.system.spins.resize(size.spins);
  for (std::size_t i = 0; i < size.spins; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double strength = 5e4 / std::pow(i - j, 3);
      experiment.system.hamiltonian.terms.push_back({strength, Dipolar{i, j}});
    }
  }
  experiment.settings[Parameter::kDetuning] = 1e6;
  experiment.settings[Parameter::kRepeats] = size.repeats;
  experiment.sweep = {{Parameter::kTau, Range{1e-8, 1e-7, size.points}}};
  return experiment;
}

// An item is a whole job on one thread, so a ratio of rates is one of times.
void add(const std::string& name, const Size& size) {
  const auto run = [size](benchmark::State& state) {
    Workers workers(1);
    const Experiment experiment = droid(size);
    while (state.KeepRunning())
      stream(coupling(experiment), {}, {}, workers, {[](const Chunk&) {}});
    state.SetItemsProcessed(state.iterations());
  };
  benchmark::RegisterBenchmark(name.c_str(), run)->UseRealTime()->Unit(benchmark::kMillisecond);
}

std::vector<Ratio> add_all() {
  std::vector<Ratio> ratios;
  const auto compare = [&](const std::string& name, const std::string& growth, const Size& usual,
                           const Size& large) {
    add(name + "/usual", usual);
    add(name + "/large", large);
    ratios.push_back({name + ", time at " + growth, name + "/usual", name + "/large"});
  };
  for (const auto& [name, spins, points] :
       {std::tuple<std::string, std::size_t, std::uint64_t>("one_spin", 1, 100'000),
        {"six_spins", 6, 20}}) {
    const Size usual{spins, 1, points, 1};
    compare(name + "/frames", "10 times as many", usual, {spins, 10, points, 1});
    compare(name + "/points", "10 times as many", usual, {spins, 1, 10 * points, 1});
    compare(name + "/repeats", "10 times as many", {spins, 1, points, 1e3},
            {spins, 1, points, 1e4});
  }
  compare("dimension_32", "8 times the size", {5, 1, 10, 1}, {8, 1, 10, 1});
  compare("dimension_128", "8 times the size", {7, 1, 2, 1}, {10, 1, 2, 1});
  return ratios;
}

}  // namespace
}  // namespace baht::bench

int main(int argc, char** argv) {
  return baht::bench::run_with_ratios(argc, argv, baht::bench::add_all());
}
