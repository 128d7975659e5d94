// The arithmetic of OpenQASM: numbers, times and constants, with + - * / and brackets.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "baht/core/formats/qasm/lexer.h"

namespace baht::qasm {

struct QasmValue {
  /// A time is in seconds.
  double number = 0;
  /// The size of the terms that made it, which bounds its round-off.
  double size = 0;
  bool is_time = false;
  bool is_integer = false;
};

/// What an expression may use besides pi, tau and euler.
struct SymbolTable {
  std::map<std::string, QasmValue> constants;
  std::optional<double> dt_s;
  bool uses_dt = false;
};

/// Refuses a division of whole numbers that leaves a remainder, which OpenQASM would drop.
QasmValue read_expression(QasmLexer& words, SymbolTable& scope);

}  // namespace baht::qasm
