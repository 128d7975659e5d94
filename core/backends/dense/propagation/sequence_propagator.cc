#include "baht/core/backends/dense/propagation/sequence_propagator.h"

#include <algorithm>
#include <cmath>

#include "baht/core/backends/dense/costs.h"
#include "baht/core/backends/dense/propagation/forward.h"

namespace baht::dense {
namespace {

// How many entries a cache can come to hold, if each element of these kinds adds `each`.
template <class... Kinds>
double entries(const CompiledExperiment& compiled, double each) {
  const auto elements = std::ranges::count_if(
      compiled.program().elements,
      [](const Element& element) { return (std::holds_alternative<Kinds>(element) || ...); });
  return std::min(static_cast<double>(cache_capacity(dimension(compiled.system()))),
                  each * static_cast<double>(elements));
}

// The matrices that this many cached ideal pulses hold: a rotation, and perhaps its block
// propagator.
double instant_matrices(const CompiledExperiment& compiled, double instants) {
  const auto side = static_cast<double>(dimension(compiled.system()));
  double entries = block_fill(compiled.system()) * side * side;
  for (const Spin& spin : compiled.system().spins) entries += std::pow(levels_of(spin), 2);
  return std::min(instants, static_cast<double>(cache_capacity(dimension(compiled.system())))) *
         entries / (side * side);
}

}  // namespace

const EigensystemCache& SequencePropagator::cache() const {
  return *cache_.get([this] { return std::make_shared<const EigensystemCache>(*compiled_); });
}

const Operators& SequencePropagator::operators() const { return cache().operators(); }

ComplexMatrix SequencePropagator::propagator(const Point& point, bool with_h0,
                                             const std::stop_token& stop) const {
  const PropagationRequest request{.with_h0 = with_h0,
                                   .wants_propagator = true,
                                   .wants_gain = false,
                                   .epsilon_hz = with_h0 ? point.epsilon_hz() : 0};
  return ForwardPropagation(*this, stop)(point, request).back.adjoint();
}

double SequencePropagator::seconds_per_point() const {
  const Program& program = compiled_->program();
  const double squarings =
      std::log2(compiled_->grid().bounds(Parameter::kRepeats).second * program.most_passes) *
      static_cast<double>(program.passages.size());
  const double fill = block_fill(compiled_->system());
  const auto side = static_cast<double>(dimension(compiled_->system()));
  // A rotation is applied a spin at a time, which for one large spin is a full product.
  double turn = 0.5 * std::sqrt(fill);
  for (const Spin& spin : compiled_->system().spins) turn = std::max(turn, 4 * spin.spin / side);
  double products = 8 * squarings;
  for (const Element& element : program.elements) {
    if (const auto evolution = evolution_of(element))
      products += evolution->is_pulse() ? 12 : 5 * fill;
  }
  for (const LoopBody& passage : program.passages) {
    for (const Operation& operation : passage.operations) {
      const Element* element = operation.passes == 0 ? &program.elements[operation.index] : nullptr;
      if (element != nullptr && std::holds_alternative<Rotation>(*element)) {
        products += turn;
      } else {
        const bool waits = element != nullptr && std::holds_alternative<Wait>(*element);
        products += (squarings > 0 ? 3 : 2) * (waits ? fill : 1);
      }
    }
  }
  if (compiled_->grid().given(Parameter::kEpsilon)) products *= 2;
  const TurnCounts turns = count_turns(*compiled_);
  return 2e-6 + products * product_seconds(side) +
         (turns.cached ? 0 : turns.operations * rotation_seconds(compiled_->system()));
}

// Five operators, the given matrices, the decompositions at two matrices each, and the ideal
// pulses.
double SequencePropagator::held_bytes(double points) const {
  const System& system = compiled_->system();
  const double given =
      (system.hamiltonian.matrix ? 1 : 0) + (system.signal && system.signal->matrix ? 1 : 0);
  const auto gates = static_cast<double>(compiled_->program().unitaries.size());
  const double instants = count_turns(*compiled_).distinct + entries<Evolution>(*compiled_, points);
  // A key comes with and without H₀, and with each sign of ε.
  const double recipes = compiled_->grid().given(Parameter::kEpsilon) ? 4 : 2;
  return matrix_bytes(dimension(system)) *
         (5 + given + 2 * gates + 2 * entries<Wait, Evolution>(*compiled_, recipes * points) +
          instant_matrices(*compiled_, instants));
}

// The block propagators of a point, two values for each loop body and a few for each loop, room to
// work, and the ideal pulses that a propagation keeps after the cache has dropped them.
double SequencePropagator::working_bytes() const {
  const auto passages = static_cast<double>(compiled_->program().passages.size());
  const TurnCounts turns = count_turns(*compiled_);
  return matrix_bytes(dimension(compiled_->system())) *
         (2 * entries<Wait, Evolution>(*compiled_, 2) + 8 * passages + 10 +
          (turns.cached ? 0 : instant_matrices(*compiled_, turns.distinct)));
}

}  // namespace baht::dense
