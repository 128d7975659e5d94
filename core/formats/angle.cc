#include "baht/core/formats/angle.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "baht/core/formats/spelling.h"
#include "baht/core/model/error.h"
#include "baht/core/model/stop.h"

namespace baht {
namespace qasm {
namespace {

struct Value {
  double number = 0;
  bool is_integer = false;
};

Value read_sum(Words& words, int depth);

Value read_factor(Words& words, int depth) {
  constexpr int kDeepest = 32;
  poll_stop();
  const Word word = words.next();
  if (depth > kDeepest) word.fail(fmt::format("is nested past the limit of {} levels", kDeepest));
  if (word.text == "-" || word.text == "+") {
    const Value value = read_factor(words, depth + 1);
    return {word.text == "-" ? -value.number : value.number, value.is_integer};
  }
  if (word.text == "(") {
    const Value value = read_sum(words, depth + 1);
    words.expect(")");
    return value;
  }
  if (word.text == "pi" || word.text == "\u03C0" || word.text == "\u03A0")
    return {std::numbers::pi};
  return {word.number(), std::ranges::all_of(word.text, is_digit)};
}

Value read_product(Words& words, int depth) {
  Value left = read_factor(words, depth);
  while (words.peek().text == "*" || words.peek().text == "/") {
    const Word sign = words.next();
    const Value right = read_factor(words, depth);
    left = {sign.text == "*" ? left.number * right.number : left.number / right.number,
            left.is_integer && right.is_integer};
    if (!std::isfinite(left.number)) sign.fail("does not give a finite number");
    if (left.is_integer && left.number != std::floor(left.number)) {
      sign.fail("divides whole numbers, which drops the remainder; write pi/2 or 1.0/2*pi");
    }
  }
  return left;
}

Value read_sum(Words& words, int depth) {
  Value left = read_product(words, depth);
  while (words.peek().text == "+" || words.peek().text == "-") {
    const double sign = words.next().text == "+" ? 1 : -1;
    const Value right = read_product(words, depth);
    left = {left.number + sign * right.number, left.is_integer && right.is_integer};
  }
  return left;
}

}  // namespace
}  // namespace qasm

double degrees_from_radians(double radians) {
  const double degrees = radians / std::numbers::pi * 180;
  const double whole = std::round(degrees);
  return std::abs(degrees - whole) <= 5e-16 * std::abs(whole) ? whole + 0.0 : degrees;
}

double read_radians(qasm::Words& words) { return qasm::read_sum(words, 0).number; }

std::optional<double> multiple_of_pi(std::string_view text) {
  if (text.find("pi") == text.npos && text.find("\u03C0") == text.npos) return std::nullopt;
  try {
    qasm::Words words(text);
    const double value = read_radians(words);
    if (words.peek().text.empty()) return value;
  } catch (const InvalidInput&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace baht
