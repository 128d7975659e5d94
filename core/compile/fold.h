// Evaluates a program in any algebra of propagators, in a time that grows as log(repeats).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "baht/core/base/stop.h"
#include "baht/core/compile/program.h"

namespace baht {

/// An Algebra has a type `Value` and these members:
///
///   Value identity();
///   void apply(Value& so_far, std::uint32_t element, int sign);
///   void append(Value& so_far, const Value& later);
///   void settle(Value& value);  // removes the rounding that squaring would multiply
template <class Algebra>
class Fold {
 public:
  using Value = typename Algebra::Value;

  Fold(const Program& program, Algebra& algebra)
      : program_(program), algebra_(algebra), passages_(program.passages.size()) {}

  /// The value of `cycles` cycles.
  Value operator()(std::uint64_t cycles) { return loop(program_.passages.size() - 1, 1, cycles); }

 private:
  const Value& pass(std::size_t index, int sign) {
    std::optional<Value>& known = passages_[index][sign < 0 ? 1 : 0];
    if (known) return *known;
    poll_stop(program_.passages[index].operations.size());
    Value value = algebra_.identity();
    for (const Operation& operation : program_.passages[index].operations) {
      if (operation.passes == 0) {
        algebra_.apply(value, operation.index, sign * operation.sign);
      } else {
        algebra_.append(value, loop(operation.index, sign * operation.sign, operation.passes));
      }
    }
    return known.emplace(std::move(value));
  }

  Value loop(std::size_t index, int sign, std::uint64_t passes) {
    Value value = pass(index, sign);
    if (passes == 1) return value;
    if (!program_.passages[index].flips) return power(std::move(value), passes);
    algebra_.append(value, pass(index, -sign));
    value = power(std::move(value), passes / 2);
    if (passes % 2 == 1) algebra_.append(value, pass(index, sign));
    return value;
  }

  Value power(Value base, std::uint64_t exponent) {
    std::optional<Value> result;
    while (true) {
      algebra_.settle(base);
      if (exponent % 2 == 1) {
        if (result) {
          algebra_.append(*result, base);
        } else {
          result = base;
        }
      }
      exponent /= 2;
      if (exponent == 0) return result.value_or(base);
      algebra_.append(base, Value(base));
    }
  }

  const Program& program_;
  Algebra& algebra_;
  std::vector<std::array<std::optional<Value>, 2>> passages_;
};

}  // namespace baht
