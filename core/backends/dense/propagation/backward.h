// The gain of ideal pulses and a vanishing signal, from products on one side only.
//
// Where the signal is a number on each block of H₀, an echo train of delays and 180° pulses adds a
// diagonal gain g. Going back from the end, with X the inverse propagator of all that follows it,
//
//   Tr(D·S) = Σ Tr(X†·g·X·S).
//
// So X is carried and D is not. A train is multiplied out block by block, once for all that
// differ only in their pulses' phases, and then takes one pass of the panel kernel together with
// the pulse beside it. That is several times less work than a ForwardPropagation, but repeats are
// unfolded.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "baht/core/backends/dense/propagation/evolution.h"
#include "baht/core/backends/dense/propagation/factored.h"
#include "baht/core/backends/dense/propagation/sequence_propagator.h"
#include "baht/core/base/memo.h"

namespace baht::dense {

struct BackwardResult {
  /// Tr(D·Sx), Tr(D·Sy) and Tr(D·Sz).
  Components traces{};
  /// A matrix with the eigenvalues of D, if it was wanted. It takes twice as long as the traces.
  ComplexMatrix similar;
};

/// Any thread may call it.
class BackwardPropagation {
 public:
  explicit BackwardPropagation(const SequencePropagator& sequence_propagator);

  /// Nothing, if the system, the sequence or the request is not of this kind or a
  /// ForwardPropagation would be faster.
  std::optional<BackwardResult> operator()(const Point& point, const PropagationRequest& request,
                                           bool wants_similar, const std::stop_token& stop) const;

  /// Rough costs with `similar`, as in Job. There is no time unless every point is sure to be
  /// taken.
  std::optional<double> seconds_per_point() const;
  double held_bytes() const;
  double working_bytes() const;

 private:
  bool suits(double repeats) const;

  const SequencePropagator& sequence_propagator_;
  bool ideal_;
  Lazy<std::vector<SpinLine>> spin_;
  Memo<std::vector<Rotation>, Factored> pulses_;
};

}  // namespace baht::dense
