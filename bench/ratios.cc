#include "bench/ratios.h"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace baht::bench {
namespace {

class BestRates : public benchmark::ConsoleReporter {
 public:
  BestRates() : ConsoleReporter(OO_Tabular) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    const Run* best = nullptr;
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const std::string& args = run.run_name.args;
      double& rate = rates_[run.run_name.function_name + (args.empty() ? "" : "/" + args)];
      if (run.counters.at("items_per_second") > rate) {
        rate = run.counters.at("items_per_second");
        best = &run;
      }
    }
    if (best != nullptr) ConsoleReporter::ReportRuns({*best});
  }

  void print(const Ratio& ratio) const {
    if (!rates_.contains(ratio.measured) || !rates_.contains(ratio.peer)) return;
    fmt::print("{:8.3f}  {}\n", rates_.at(ratio.measured) / rates_.at(ratio.peer), ratio.label);
  }

 private:
  std::map<std::string, double> rates_;
};

}  // namespace

int run_with_ratios(int argc, char** argv, const std::vector<Ratio>& ratios) {
  // Short repetitions in random order, so that a busy moment does not fall on one side of a ratio.
  std::vector<std::string> words = {argv[0], "--benchmark_repetitions=9",
                                    "--benchmark_min_time=0.05",
                                    "--benchmark_enable_random_interleaving=true"};
  words.insert(words.end(), argv + 1, argv + argc);
  std::vector<char*> arguments;
  arguments.reserve(words.size());
  for (std::string& word : words) arguments.push_back(word.data());
  argc = static_cast<int>(arguments.size());
  benchmark::Initialize(&argc, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(argc, arguments.data())) return 2;
  BestRates reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  fmt::print("\n");
  for (const Ratio& ratio : ratios) reporter.print(ratio);
  return 0;
}

}  // namespace baht::bench
