#include "baht/core/formats/angle.h"

#include <cmath>
#include <numbers>

#include "baht/core/base/error.h"
#include "baht/core/formats/qasm/expression.h"

namespace baht {

double degrees_from_radians(double radians) {
  const double degrees = radians / std::numbers::pi * 180;
  const double whole = std::round(degrees);
  return std::abs(degrees - whole) <= 5e-16 * std::abs(whole) ? whole + 0.0 : degrees;
}

std::optional<double> multiple_of_pi(std::string_view text) {
  if (text.find("pi") == text.npos && text.find("\u03C0") == text.npos) return std::nullopt;
  // Outside OpenQASM, tau is a delay and not 2π.
  if (text.find("tau") != text.npos || text.find("\u03C4") != text.npos) return std::nullopt;
  try {
    qasm::QasmLexer words(text);
    qasm::SymbolTable scope;
    const qasm::QasmValue value = qasm::read_expression(words, scope);
    if (words.peek().text.empty() && !value.is_time) return value.number;
  } catch (const InvalidInput&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace baht
