#include "baht/core/dense/evolver.h"

#include <algorithm>
#include <cmath>

#include "baht/core/dense/walk.h"

namespace baht::dense {
namespace {

double matrix_bytes(const Setup& setup) {
  const auto side = static_cast<double>(dimension(setup.system()));
  return 16 * side * side + 400 * side;
}

// How many entries a cache can come to hold, if each element adds `each`.
double entries(const Setup& setup, double each) {
  return std::min(static_cast<double>(cache_capacity(dimension(setup.system()))),
                  each * static_cast<double>(setup.program().elements.size()));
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

// Blocks are not known before the operators are built, so this is for a Hamiltonian without any.
double Evolver::seconds_per_point() const {
  const Program& program = setup_->program();
  const double squarings =
      std::log2(setup_->grid().bounds(Parameter::kRepeats).second * program.most_passes) *
      static_cast<double>(program.passages.size());
  double products = 8 * squarings;
  for (const Element& element : program.elements) {
    if (const auto evolution = evolution_of(element)) products += evolution->is_pulse() ? 12 : 5;
  }
  for (const Passage& passage : program.passages) {
    for (const Operation& operation : passage.operations) {
      const bool turns =
          operation.passes == 0 && std::holds_alternative<Turn>(program.elements[operation.index]);
      products += turns ? 0.5 : (squarings > 0 ? 3 : 2);
    }
  }
  if (setup_->grid().given(Parameter::kEpsilon)) products *= 2;
  return 2e-6 + products * product_seconds(static_cast<double>(dimension(setup_->system())));
}

// Five operators, the gates, the instants at one matrix each and the decompositions at two.
double Evolver::held_bytes() const {
  const auto gates = static_cast<double>(setup_->program().unitaries.size());
  const auto points = static_cast<double>(setup_->grid().points());
  return matrix_bytes(*setup_) * (5 + 2 * gates + 3 * entries(*setup_, 2 * points));
}

// The strides of a point, two values for each passage and a few for each loop, and room to work.
double Evolver::working_bytes() const {
  const auto passages = static_cast<double>(setup_->program().passages.size());
  return matrix_bytes(*setup_) * (2 * entries(*setup_, 2) + 8 * passages + 10);
}

}  // namespace baht::dense
