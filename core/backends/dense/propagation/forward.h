// Finds the propagator and the gain of a whole sequence, by composing those of its steps in time
// order. Repeats are powers.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "baht/core/backends/dense/propagation/evolution.h"
#include "baht/core/backends/dense/propagation/sequence_propagator.h"

namespace baht::dense {

/// U₀† if it was wanted, and D, as in block_propagator.h.
struct ForwardResult {
  ComplexMatrix back;
  ComplexMatrix gain;
};

/// Belongs to one thread.
class ForwardPropagation {
 public:
  ForwardPropagation(const SequencePropagator& sequence_propagator, std::stop_token stop);

  ForwardResult operator()(const Point& point, const PropagationRequest& request);

  /// The algebra for Fold. Cheap block propagators gather in `run`, and reach the full matrices
  /// together.
  struct Value {
    /// These three follow each other in time, and any may be missing.
    std::optional<BlockPropagator> full;
    std::shared_ptr<const IdealPulse> turn;
    std::optional<BlockPropagator> run;
    double seconds = 0;
  };
  static Value identity() { return {}; }
  void apply(Value& so_far, std::uint32_t element, int sign);
  void append(Value& so_far, const Value& later);
  void settle(Value& value);

 private:
  void apply(Value& so_far, const std::shared_ptr<const IdealPulse>& instant);
  void apply(Value& so_far, const BlockPropagator& propagator, Complex factor);
  void apply(Value& so_far, std::uint32_t element, const Evolution& evolution, int sign);
  /// Leaves only `full`.
  BlockPropagator& flush(Value& value);

  const Program& program_;
  const EigensystemCache& cache_;
  std::stop_token stop_;
  std::size_t capacity_;
  PropagatorComposer composer_;
  Point point_;
  PropagationRequest request_;
  bool keeps_back_ = false;
  std::vector<std::shared_ptr<const IdealPulse>> chains_;
  /// This point's block propagators, by element and sign.
  std::map<std::pair<std::uint32_t, int>, BlockPropagator> propagators_;
};

}  // namespace baht::dense
