// Times whole jobs in the engine, with no server. bench/worker.py gives the protocol, and
// bench/engine.py the job's fields.
#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>

#include "baht/core/analysis/coupling.h"
#include "baht/core/analysis/magnus.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/core/run/stream.h"

namespace baht::bench {
namespace {

using Json = nlohmann::json;
using Clock = std::chrono::steady_clock;

Experiment read_experiment(const Json& task) {
  Experiment experiment;
  experiment.sequence = read_sequence(task.at("sequence").get<std::string>());
  for (const auto& [name, value] : task.at("parameters").items()) {
    if (value.is_array()) {
      experiment.sweep.push_back({parameter_named(name), Range{value[0], value[1], value[2]}});
    } else {
      experiment.settings[parameter_named(name)] = value.get<double>();
    }
  }
  const std::size_t spins = task.at("spins");
  if (spins > 1) experiment.system.spins.resize(spins);
  for (std::size_t i = 0; i < spins; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const auto distance = static_cast<double>(i - j);
      experiment.system.hamiltonian.terms.push_back(
          {5e4 / (distance * distance * distance), Dipolar{i, j}});
    }
  }
  return experiment;
}

void serve(const Json& task) {
  const std::uint64_t order = task.at("order");
  const bool keep = task.at("keep");
  Experiment experiment = read_experiment(task);
  if (order == 0) experiment.signal.waveform = Waveform::kAc;
  Selection selection{.columns = {"alpha"}};
  if (order > 0) selection.columns = {"x_hz", "y_hz", "z_hz"};
  Workers workers(task.at("threads").get<int>());

  const auto work = [&] {
    const Job job = order > 0 ? magnus(experiment, {order}) : coupling(experiment);
    std::vector<std::vector<double>> columns(selection.columns.size());
    const auto write = [&](const Chunk& chunk) {
      for (std::size_t i = 0; keep && i < columns.size(); ++i) {
        const std::vector<double>& numbers = chunk.table[selection.columns[i]].numbers;
        columns[i].reserve(chunk.total_rows);
        columns[i].insert(columns[i].end(), numbers.begin(), numbers.end());
      }
    };
    stream(job, selection, {}, workers, {.write = write});
    return columns;
  };

  std::cout << Json{{"name", "baht"}, {"answer", work()}} << std::endl;
  for (double turn = 0; std::cin >> turn;) {
    const Clock::time_point start = Clock::now();
    double elapsed = 0;
    int runs = 0;
    do {
      work();
      ++runs;
      elapsed = std::chrono::duration<double>(Clock::now() - start).count();
    } while (elapsed < turn);
    std::cout << Json(elapsed / runs) << std::endl;
  }
}

}  // namespace
}  // namespace baht::bench

int main() {
  try {
    std::string line;
    std::getline(std::cin, line);
    baht::bench::serve(nlohmann::json::parse(line));
  } catch (const std::exception& error) {
    std::cerr << "engine_bench: " << error.what() << '\n';
    return 1;
  }
}
