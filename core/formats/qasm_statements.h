// Reads OpenQASM a statement at a time, and hands on those that act on qubits.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "baht/core/formats/qasm_gates.h"

namespace baht::qasm {

/// One qubit, or with no index a whole register, or with no name either all qubits.
struct Operand {
  /// "$" for the physical qubits.
  std::string name;
  std::optional<std::uint64_t> index;

  bool overlaps(const Operand& other) const;
  bool operator==(const Operand&) const = default;
  auto operator<=>(const Operand&) const = default;
};

struct Statement {
  /// A barrier is a wait of no time.
  enum class Kind { kGate, kWait, kReset, kMeasure };

  Kind kind = Kind::kGate;
  /// Its first.
  Word word;
  /// At least one. A gate has one qubit.
  std::vector<Operand> operands;
  /// The rotation or the delay, unless it is 0.
  std::optional<Step> step;
};

class Statements {
 public:
  Statements(std::string_view text, std::optional<double> dt_s, const Limits& limits);

  /// Nothing at the end of the file.
  std::optional<Statement> next();
  bool uses_dt() const { return scope_.uses_dt; }

 private:
  using Sizes = std::map<std::string, std::uint64_t>;

  bool skip_directive();
  /// Reads from after `word` up to the semicolon.
  std::optional<Statement> statement(const Word& word);
  void declare(Sizes& sizes, bool name_first);
  void declare_constant(const Word& type);
  Statement gate(const Word& word);
  Statement delay(const Word& word);
  Statement measurement(const Word& word);
  std::optional<std::uint64_t> index();
  Operand operand(bool in_barrier = false);
  std::vector<Operand> operands(bool in_barrier = false);
  void check_names(const Word& word) const;

  Words words_;
  Scope scope_;
  Gates gates_;
  Sizes registers_, bits_;
  std::set<Operand> named_;
  std::uint64_t most_steps_;
  std::uint64_t steps_ = 0;
};

}  // namespace baht::qasm
