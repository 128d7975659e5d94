// The gates of OpenQASM that say which pulse is played, and the definitions that Qiskit gives them.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>

#include "baht/core/formats/qasm/expression.h"
#include "baht/core/model/sequence.h"

namespace baht::qasm {

class GateDefinitions {
 public:
  /// Reads what follows the word "gate". Refuses any definition but those of r and sxdg.
  void define(QasmLexer& words);
  std::size_t definitions() const { return definitions_.size(); }

  /// Reads the parameters that follow a gate's name. Nothing if it turns by 0.
  std::optional<Step> read(const QasmToken& name, QasmLexer& words, SymbolTable& scope) const;

 private:
  /// Of r, through U or u3.
  struct RGateDefinition {
    QasmToken name;
    std::array<std::string, 2> parameters;
    /// The brackets after U, with its three angles.
    std::string angles;

    /// Whether it gives the turn by `angle` about the axis at `phase`.
    bool is_pulse(const QasmValue& angle, const QasmValue& phase) const;
  };

  std::map<std::string, RGateDefinition> definitions_;
};

}  // namespace baht::qasm
