#include "baht/core/dense/evolver.h"

#include <algorithm>
#include <cmath>

#include "baht/core/dense/walk.h"

namespace baht::dense {
namespace {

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

double Evolver::seconds_per_point() const {
  const Program& program = setup_->program();
  const double squarings =
      std::log2(setup_->grid().bounds(Parameter::kRepeats).second * program.most_passes) *
      static_cast<double>(program.passages.size());
  const double fill = block_fill(setup_->system());
  double products = 8 * squarings;
  for (const Element& element : program.elements) {
    if (const auto evolution = evolution_of(element))
      products += evolution->is_pulse() ? 12 : 5 * fill;
  }
  for (const Passage& passage : program.passages) {
    for (const Operation& operation : passage.operations) {
      const Element* element = operation.passes == 0 ? &program.elements[operation.index] : nullptr;
      if (element != nullptr && std::holds_alternative<Turn>(*element)) {
        products += 0.5 * std::sqrt(fill);
      } else {
        const bool waits = element != nullptr && std::holds_alternative<Wait>(*element);
        products += (squarings > 0 ? 3 : 2) * (waits ? fill : 1);
      }
    }
  }
  if (setup_->grid().given(Parameter::kEpsilon)) products *= 2;
  return 2e-6 + products * product_seconds(static_cast<double>(dimension(setup_->system())));
}

// Five operators, the gates, the instants at one matrix each and the decompositions at two.
double Evolver::held_bytes() const {
  const auto gates = static_cast<double>(setup_->program().unitaries.size());
  const auto points = static_cast<double>(setup_->grid().points());
  return matrix_bytes(dimension(setup_->system())) *
         (5 + 2 * gates + 3 * entries(*setup_, 2 * points));
}

// The strides of a point, two values for each passage and a few for each loop, and room to work.
double Evolver::working_bytes() const {
  const auto passages = static_cast<double>(setup_->program().passages.size());
  return matrix_bytes(dimension(setup_->system())) * (2 * entries(*setup_, 2) + 8 * passages + 10);
}

}  // namespace baht::dense
