#include "baht/core/backends/spin_half/kernels/response_program.h"

#include <map>

#include "baht/core/base/stop.h"

namespace baht::spin_half {
namespace {

// A pair costs as much as two uses of it save.
constexpr std::size_t kFewestUses = 3;
// With more than these, pairs are rare or take long to find.
constexpr std::size_t kMostStages = 48;
constexpr std::size_t kMostOperations = 4096;
constexpr std::size_t kSymbols = 3 * kMostStages;
constexpr std::size_t kNoPair = kSymbols * kSymbols;

// A number for the operations at `i` and `i + 1` with their signs, or kNoPair if either is a loop.
std::size_t pair_at(const std::vector<Operation>& operations, std::size_t i) {
  if (i + 1 >= operations.size() || operations[i].passes != 0 || operations[i + 1].passes != 0)
    return kNoPair;
  const auto symbol = [](const Operation& operation) {
    return 3 * std::size_t{operation.index} + static_cast<std::size_t>(operation.sign + 1);
  };
  return symbol(operations[i]) * kSymbols + symbol(operations[i + 1]);
}

// Replaces the commonest pair by a pair, and tells whether there was one. `uses` is left all 0.
bool join_commonest(std::vector<Operation>& operations, std::vector<Stage>& stages,
                    std::vector<std::uint16_t>& uses) {
  std::vector<std::size_t> pairs(operations.size());
  std::size_t most = 0;
  std::size_t place = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pairs[i] = pair_at(operations, i);
    if (pairs[i] != kNoPair && ++uses[pairs[i]] > most) {
      most = uses[pairs[i]];
      place = i;
    }
  }
  for (const std::size_t pair : pairs) uses[pair] = 0;
  if (most < kFewestUses) return false;
  const Operation motif{static_cast<std::uint32_t>(stages.size())};
  stages.emplace_back(StagePair{operations[place], operations[place + 1]});
  std::size_t kept = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const bool joins = pairs[i] == pairs[place];
    operations[kept++] = joins ? motif : operations[i];
    if (joins) ++i;
  }
  operations.resize(kept);
  return true;
}

Stage stage_of(const Program& program, const Element& element) {
  poll_stop();
  if (const auto* wait = std::get_if<Wait>(&element)) return *wait;
  if (const auto* evolution = std::get_if<Evolution>(&element)) return make_tilt(*evolution);
  return to_matrix(control_rotation(program, element, {}));
}

}  // namespace

ResponseProgram make_response_program(const Program& program) {
  ResponseProgram layout{.program = program,
                         .rounding_angle = rounding_angle(program.operations())};
  layout.stages.reserve(program.elements.size());
  for (const Element& element : program.elements)
    layout.stages.push_back(stage_of(program, element));
  std::vector<std::uint16_t> uses(kNoPair + 1);
  for (LoopBody& passage : layout.program.passages) {
    while (layout.stages.size() < kMostStages && passage.operations.size() <= kMostOperations &&
           join_commonest(passage.operations, layout.stages, uses)) {
    }
  }
  std::map<double, std::uint32_t> by_angle;
  for (std::uint32_t i = 0; i < layout.stages.size(); ++i) {
    const auto* tilt = std::get_if<TiltedEvolution>(&layout.stages[i]);
    layout.twins.push_back(tilt != nullptr && tilt->at_rabi
                               ? by_angle.emplace(tilt->evolution.length.turns, i).first->second
                               : i);
  }
  return layout;
}

}  // namespace baht::spin_half
