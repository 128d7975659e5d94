// Reads OpenQASM a statement at a time, and hands on those that act on qubits.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/formats/qasm/gates.h"

namespace baht::qasm {

/// One qubit, or with no index a whole register, or with no name either all qubits.
struct QubitOperand {
  /// "$" for the physical qubits.
  std::string name;
  std::optional<std::uint64_t> index;

  bool overlaps(const QubitOperand& other) const;
  bool operator==(const QubitOperand&) const = default;
  auto operator<=>(const QubitOperand&) const = default;
};

struct QubitStatement {
  /// A barrier is a wait of no time.
  enum class Instruction { kGate, kWait, kReset, kMeasure };

  Instruction kind = Instruction::kGate;
  /// Its first.
  QasmToken word;
  /// At least one. A gate has one qubit.
  std::vector<QubitOperand> operands;
  /// The rotation or the delay, unless it is 0.
  std::optional<Step> step;
};

class StatementReader {
 public:
  StatementReader(std::string_view text, std::optional<double> dt_s, const Limits& limits);

  /// Nothing at the end of the file.
  std::optional<QubitStatement> next();
  bool uses_dt() const { return scope_.uses_dt; }

 private:
  using RegisterSizes = std::map<std::string, std::uint64_t>;

  bool skip_directive();
  /// Reads from after `word` up to the semicolon.
  std::optional<QubitStatement> statement(const QasmToken& word);
  void declare(RegisterSizes& sizes, bool name_first);
  void declare_constant(const QasmToken& type);
  QubitStatement gate(const QasmToken& word);
  QubitStatement delay(const QasmToken& word);
  QubitStatement measurement(const QasmToken& word);
  std::optional<std::uint64_t> index();
  QubitOperand operand(bool in_barrier = false);
  std::vector<QubitOperand> operands(bool in_barrier = false);
  void check_names(const QasmToken& word) const;

  QasmLexer words_;
  SymbolTable scope_;
  GateDefinitions gates_;
  RegisterSizes registers_, bits_;
  std::set<QubitOperand> named_;
  std::uint64_t most_steps_;
  std::uint64_t steps_ = 0;
};

}  // namespace baht::qasm
