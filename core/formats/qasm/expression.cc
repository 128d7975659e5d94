#include "baht/core/formats/qasm/expression.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"

namespace baht::qasm {
namespace {

std::optional<double> built_in(std::string_view name) {
  if (name == "pi" || name == "\u03C0" || name == "\u03A0") return std::numbers::pi;
  if (name == "tau") return 2 * std::numbers::pi;
  if (name == "euler" || name == "\u2107") return std::numbers::e;
  return std::nullopt;
}

std::optional<int> time_unit(const QasmToken& word) {
  return is_letter(word.text[0]) ? unit_exponent(word.text, Quantity::kTime) : std::nullopt;
}

QasmValue times(const QasmValue& left, const QasmToken& sign, const QasmValue& right) {
  if (left.is_time && right.is_time) sign.fail("multiplies two times");
  return {left.number * right.number,
          left.size * std::abs(right.number) + std::abs(left.number) * right.size,
          left.is_time || right.is_time, left.is_integer && right.is_integer};
}

QasmValue over(const QasmValue& left, const QasmToken& sign, const QasmValue& right) {
  if (!left.is_time && right.is_time) sign.fail("divides a number by a time");
  const double quotient = left.number / right.number;
  return {quotient, (left.size + std::abs(quotient) * right.size) / std::abs(right.number),
          left.is_time != right.is_time, left.is_integer && right.is_integer};
}

struct ExpressionEvaluator {
  QasmLexer& words;
  SymbolTable& scope;

  /// The number in `word`, with the unit that may follow it.
  QasmValue literal(const QasmToken& word) {
    double number = word.number();
    if (words.peek() == "dt") {
      if (!scope.dt_s) {
        words.peek().fail("needs the sample time; give --dt (dt_s in the API), such as 0.5ns");
      }
      scope.uses_dt = true;
      if (number != 0 && !std::isnormal(number * *scope.dt_s))
        word.fail("times dt is out of range");
      number *= *scope.dt_s;
    } else if (const std::optional<int> exponent = time_unit(words.peek())) {
      number = word.number(*exponent);
    } else {
      return {
          .number = number, .size = number, .is_integer = std::ranges::all_of(word.text, is_digit)};
    }
    words.next();
    return {.number = number, .size = number, .is_time = true};
  }

  QasmValue factor(int depth) {
    constexpr int kDeepest = 32;
    const QasmToken word = words.next();
    if (depth > kDeepest) word.fail(fmt::format("is nested past the limit of {} levels", kDeepest));
    if (word == "-" || word == "+") {
      QasmValue amount = factor(depth + 1);
      if (word == "-") amount.number = -amount.number;
      return amount;
    }
    if (word == "(") {
      const QasmValue amount = sum(depth + 1);
      words.expect(")");
      return amount;
    }
    if (scope.constants.contains(word.text)) return scope.constants.at(word.text);
    if (const std::optional<double> number = built_in(word.text)) return {*number, *number};
    return literal(word);
  }

  QasmValue product(int depth) {
    QasmValue left = factor(depth);
    while (words.peek() == "*" || words.peek() == "/") {
      const QasmToken sign = words.next();
      const QasmValue right = factor(depth);
      left = sign == "*" ? times(left, sign, right) : over(left, sign, right);
      if (!std::isfinite(left.number)) sign.fail("does not give a finite number");
      if (left.is_integer && left.number != std::floor(left.number)) {
        sign.fail("divides whole numbers, which drops the remainder; write pi/2 or 1.0/2*pi");
      }
    }
    return left;
  }

  QasmValue sum(int depth) {
    QasmValue left = product(depth);
    while (words.peek() == "+" || words.peek() == "-") {
      const QasmToken sign = words.next();
      const QasmValue right = product(depth);
      if (left.is_time != right.is_time) sign.fail("joins a time and a number with no unit");
      left = {left.number + (sign == "+" ? right.number : -right.number), left.size + right.size,
              left.is_time, left.is_integer && right.is_integer};
      if (!std::isfinite(left.number)) sign.fail("does not give a finite number");
    }
    return left;
  }
};

}  // namespace

QasmValue read_expression(QasmLexer& words, SymbolTable& scope) {
  return ExpressionEvaluator{words, scope}.sum(0);
}

}  // namespace baht::qasm
