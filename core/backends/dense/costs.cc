#include "baht/core/backends/dense/costs.h"

#include <algorithm>

#include "baht/core/backends/dense/propagation/eigensystem_cache.h"

namespace baht::dense {
namespace {

// Each Sx or Sy widens its spin's band by one, and the tensor product multiplies the bands.
double term_seconds(const std::vector<Factor>& factors, const std::vector<Spin>& spins) {
  std::vector<double> widths(spins.size());
  double seconds = 5e-7 * static_cast<double>(spins.size());
  for (const auto& [spin, axis] : factors) {
    if (axis != 2) ++widths[spin];
    seconds += 2e-7 + 8e-9 * (2 * spins[spin].spin + 1) * (widths[spin] + 2);
  }
  double entries = 1;
  for (std::size_t i = 0; i < spins.size(); ++i) {
    const double levels = 2 * spins[i].spin + 1;
    entries *= levels * std::min(widths[i] + 1, spins[i].spin + 1);
  }
  return seconds + 1e-8 * entries;
}

double operator_seconds(const Operator& sum, const std::vector<Spin>& spins) {
  double seconds = 0;
  for (const Term& term : sum.terms) {
    const auto* pair = std::get_if<Dipolar>(&term.form);
    seconds += pair != nullptr ? 3 * term_seconds({{pair->first, 0}, {pair->second, 0}}, spins)
                               : term_seconds(std::get<std::vector<Factor>>(term.form), spins);
  }
  return seconds;
}

}  // namespace

double start_seconds(const CompiledExperiment& compiled) {
  const System& system = compiled.system();
  const auto side = static_cast<double>(dimension(system));
  const auto channels = static_cast<double>(system.channels.size());
  const auto gates = static_cast<double>(compiled.program().unitaries.size());
  const TurnCounts turns = count_turns(compiled);
  return operator_seconds(system.hamiltonian, system.spins) +
         (system.signal ? operator_seconds(*system.signal, system.spins) : 0) +
         side * side * (2e-7 + 4e-9 * channels) + (10 + 4 * gates) * product_seconds(side) +
         (turns.cached ? turns.distinct * rotation_seconds(system) : 0);
}

double rotation_seconds(const System& system) {
  double seconds = 0;
  for (const Spin& spin : system.spins) seconds += 2e-6 + 10 * product_seconds(2 * spin.spin + 1);
  return seconds;
}

TurnCounts count_turns(const CompiledExperiment& compiled) {
  const Program& program = compiled.program();
  const auto is_turn = [](const Element& element) {
    return std::holds_alternative<Rotation>(element);
  };
  TurnCounts counts{.distinct =
                        static_cast<double>(std::ranges::count_if(program.elements, is_turn))};
  for (const LoopBody& passage : program.passages) {
    int in_row = 0;
    for (const Operation& operation : passage.operations) {
      in_row = operation.passes == 0 && is_turn(program.elements[operation.index]) ? in_row + 1 : 0;
      if (in_row > 0) ++counts.operations;
      // A row of several may be like no other.
      if (in_row > 1) counts.distinct += in_row == 2 ? 2 : 1;
    }
  }
  counts.distinct = std::min(counts.distinct, counts.operations);
  counts.cached =
      counts.distinct <= static_cast<double>(cache_capacity(dimension(compiled.system())));
  return counts;
}

}  // namespace baht::dense
