// The gain of ideal pulses and a vanishing signal, from products on one side only.
//
// Where the signal is a number on each block of H₀, an echo train of delays and 180° pulses adds a
// diagonal gain g. Going back from the end, with X the inverse propagator of all that follows it,
//
//   Tr(D·S) = Σ Tr(X†·g·X·S).
//
// So X is carried and D is not. A train is multiplied out block by block, once for all that
// differ only in their pulses' phases, and then takes one pass of the panel kernel together with
// the pulse beside it. That is several times less work than a Walk, but repeats are unfolded.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "baht/core/dense/evolution.h"
#include "baht/core/dense/evolver.h"
#include "baht/core/dense/factored.h"
#include "baht/core/model/memo.h"

namespace baht::dense {

struct Rewound {
  /// Tr(D·Sx), Tr(D·Sy) and Tr(D·Sz).
  Components traces{};
  /// A matrix with the eigenvalues of D, if it was wanted. It takes twice as long as the traces.
  ComplexMatrix similar;
};

/// Any thread may call it.
class Rewinder {
 public:
  explicit Rewinder(const Evolver& evolver);

  /// Nothing, if the system, the sequence or the question is not of this kind or a Walk would be
  /// faster.
  std::optional<Rewound> operator()(const Point& point, const Question& question,
                                    bool wants_similar, const std::stop_token& stop) const;

  /// Rough costs with `similar`, as in Job. There is no time unless every point is sure to be
  /// taken.
  std::optional<double> seconds_per_point() const;
  double held_bytes() const;
  double working_bytes() const;

 private:
  bool suits(double repeats) const;

  const Evolver& evolver_;
  bool ideal_;
  Lazy<std::vector<SpinLine>> spin_;
  Memo<std::vector<Turn>, Factored> pulses_;
};

}  // namespace baht::dense
