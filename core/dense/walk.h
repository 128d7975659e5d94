// Takes one point after another through a sequence.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "baht/core/dense/evolution.h"
#include "baht/core/dense/evolver.h"

namespace baht::dense {

/// U₀† if it was wanted, and D, as in stride.h.
struct Outcome {
  ComplexMatrix back;
  ComplexMatrix gain;
};

/// Belongs to one thread.
class Walk {
 public:
  Walk(const Evolver& evolver, std::stop_token stop);

  Outcome operator()(const Point& point, const Question& question);

  /// The algebra for Fold. Cheap strides gather in `run`, and reach the full matrices together.
  struct Value {
    /// These three follow each other in time, and any may be missing.
    std::optional<Stride> full;
    std::shared_ptr<const Instant> turn;
    std::optional<Stride> run;
    double seconds = 0;
  };
  static Value identity() { return {}; }
  void apply(Value& so_far, std::uint32_t element, int sign);
  void append(Value& so_far, const Value& later);
  void settle(Value& value);

 private:
  void apply(Value& so_far, const std::shared_ptr<const Instant>& instant);
  void apply(Value& so_far, const Stride& stride, Complex factor);
  void apply(Value& so_far, std::uint32_t element, const Evolution& evolution, int sign);
  /// Leaves only `full`.
  Stride& flush(Value& value);

  const Program& program_;
  const Compiled& compiled_;
  std::stop_token stop_;
  std::size_t capacity_;
  Composer composer_;
  Point point_;
  Question question_;
  bool keeps_back_ = false;
  std::vector<std::shared_ptr<const Instant>> chains_;
  /// This point's strides, by element and sign.
  std::map<std::pair<std::uint32_t, int>, Stride> strides_;
};

}  // namespace baht::dense
