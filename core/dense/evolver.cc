#include "baht/core/dense/evolver.h"

#include <algorithm>
#include <cmath>

#include "baht/core/dense/costs.h"
#include "baht/core/dense/walk.h"

namespace baht::dense {
namespace {

// How many entries a cache can come to hold, if each element of these kinds adds `each`.
template <class... Kinds>
double entries(const Setup& setup, double each) {
  const auto elements = std::ranges::count_if(setup.program().elements, [](const Element& element) {
    return (std::holds_alternative<Kinds>(element) || ...);
  });
  return std::min(static_cast<double>(cache_capacity(dimension(setup.system()))),
                  each * static_cast<double>(elements));
}

// The matrices that this many cached instants hold: a rotation, and perhaps its stride.
double instant_matrices(const Setup& setup, double instants) {
  const auto side = static_cast<double>(dimension(setup.system()));
  double entries = block_fill(setup.system()) * side * side;
  for (const Spin& spin : setup.system().spins) entries += std::pow(levels_of(spin), 2);
  return std::min(instants, static_cast<double>(cache_capacity(dimension(setup.system())))) *
         entries / (side * side);
}

}  // namespace

const Compiled& Evolver::compiled() const {
  return *compiled_.get([this] { return std::make_shared<const Compiled>(*setup_); });
}

const Operators& Evolver::operators() const { return compiled().operators(); }

ComplexMatrix Evolver::propagator(const Point& point, bool with_h0,
                                  const std::stop_token& stop) const {
  const Question question{.with_h0 = with_h0,
                          .wants_propagator = true,
                          .wants_gain = false,
                          .epsilon_hz = with_h0 ? point.epsilon_hz() : 0};
  return Walk(*this, stop)(point, question).back.adjoint();
}

double Evolver::seconds_per_point() const {
  const Program& program = setup_->program();
  const double squarings =
      std::log2(setup_->grid().bounds(Parameter::kRepeats).second * program.most_passes) *
      static_cast<double>(program.passages.size());
  const double fill = block_fill(setup_->system());
  const auto side = static_cast<double>(dimension(setup_->system()));
  // A rotation is applied a spin at a time, which for one large spin is a full product.
  double turn = 0.5 * std::sqrt(fill);
  for (const Spin& spin : setup_->system().spins) turn = std::max(turn, 4 * spin.spin / side);
  double products = 8 * squarings;
  for (const Element& element : program.elements) {
    if (const auto evolution = evolution_of(element))
      products += evolution->is_pulse() ? 12 : 5 * fill;
  }
  for (const Passage& passage : program.passages) {
    for (const Operation& operation : passage.operations) {
      const Element* element = operation.passes == 0 ? &program.elements[operation.index] : nullptr;
      if (element != nullptr && std::holds_alternative<Turn>(*element)) {
        products += turn;
      } else {
        const bool waits = element != nullptr && std::holds_alternative<Wait>(*element);
        products += (squarings > 0 ? 3 : 2) * (waits ? fill : 1);
      }
    }
  }
  if (setup_->grid().given(Parameter::kEpsilon)) products *= 2;
  const TurnCounts turns = count_turns(*setup_);
  return 2e-6 + products * product_seconds(side) +
         (turns.cached ? 0 : turns.operations * rotation_seconds(setup_->system()));
}

// Five operators, the given matrices, the decompositions at two matrices each, and the instants.
double Evolver::held_bytes(double points) const {
  const System& system = setup_->system();
  const double given =
      (system.hamiltonian.matrix ? 1 : 0) + (system.signal && system.signal->matrix ? 1 : 0);
  const auto gates = static_cast<double>(setup_->program().unitaries.size());
  const double instants = count_turns(*setup_).distinct + entries<Evolution>(*setup_, points);
  // A recipe comes with and without H₀, and with each sign of ε.
  const double recipes = setup_->grid().given(Parameter::kEpsilon) ? 4 : 2;
  return matrix_bytes(dimension(system)) *
         (5 + given + 2 * gates + 2 * entries<Wait, Evolution>(*setup_, recipes * points) +
          instant_matrices(*setup_, instants));
}

// The strides of a point, two values for each passage and a few for each loop, room to work, and
// the instants that a walk keeps after the cache has dropped them.
double Evolver::working_bytes() const {
  const auto passages = static_cast<double>(setup_->program().passages.size());
  const TurnCounts turns = count_turns(*setup_);
  return matrix_bytes(dimension(setup_->system())) *
         (2 * entries<Wait, Evolution>(*setup_, 2) + 8 * passages + 10 +
          (turns.cached ? 0 : instant_matrices(*setup_, turns.distinct)));
}

}  // namespace baht::dense
