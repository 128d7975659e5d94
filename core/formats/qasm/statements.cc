#include "baht/core/formats/qasm/statements.h"

#include <algorithm>
#include <cmath>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"
#include "baht/core/formats/round_off.h"

namespace baht::qasm {
namespace {

/// Of qubits, registers, constants and gates together.
constexpr std::size_t kMostNames = 100'000;

std::optional<std::uint64_t> whole_number(std::string_view text) {
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  return leading_decimal(text).value().whole();
}

bool is_constant_type(std::string_view word) {
  return word == "duration" || word == "float" || word == "int" || word == "uint";
}

}  // namespace

bool QubitOperand::overlaps(const QubitOperand& other) const {
  return name.empty() || other.name.empty() ||
         (name == other.name && (!index || !other.index || index == other.index));
}

StatementReader::StatementReader(std::string_view text, std::optional<double> dt_s,
                                 const Limits& limits)
    : words_(text), scope_{.dt_s = dt_s}, most_steps_(limits.steps) {
  while (skip_directive()) {
  }
  if (!words_.take("openqasm")) return;
  const QasmToken version = words_.next();
  if (version != "3" && !version.text.starts_with("3.")) {
    version.fail(
        "is not version 3, the first with timed delays; export the circuit with "
        "qiskit.qasm3.dump");
  }
  words_.expect(";");
}

std::optional<QubitStatement> StatementReader::next() {
  while (!words_.peek().text.empty()) {
    if (skip_directive()) continue;
    const QasmToken word = words_.next();
    check_names(word);
    if (word == "gate") {
      gates_.define(words_);
      continue;
    }
    std::optional<QubitStatement> found = statement(word);
    words_.expect(";");
    if (!found) continue;
    if (found->step && ++steps_ > most_steps_) {
      word.fail(fmt::format("is past the limit of {} steps", most_steps_));
    }
    return found;
  }
  return std::nullopt;
}

/// Passes a pragma or an annotation, which runs to the end of its line.
bool StatementReader::skip_directive() {
  const QasmToken& start = words_.peek();
  if (start != "pragma" && start != "#pragma" && start != "@") return false;
  const QasmToken word = words_.peek();
  const std::string content = words_.skip_line();
  if (content.starts_with("braket unitary") || content.starts_with("braket noise")) {
    word.fail("acts on the qubits, so it cannot be skipped; write the pulses as gates");
  }
  return true;
}

std::optional<QubitStatement> StatementReader::statement(const QasmToken& word) {
  using enum QubitStatement::Instruction;
  if (word == "barrier") return QubitStatement{kWait, word, operands(true)};
  if (word == "delay") return delay(word);
  if (word == "reset") return QubitStatement{kReset, word, {operand()}};
  if (word == "measure") return measurement(word);
  if (word == "include") {
    const QasmToken file = words_.next();
    if (file != "\"stdgates.inc\"" && file != "'stdgates.inc'") {
      file.fail("cannot be included; only stdgates.inc is known");
    }
  } else if (word == "qubit" || word == "qreg") {
    declare(registers_, word == "qreg");
  } else if (word == "bit" || word == "creg") {
    declare(bits_, word == "creg");
    if (words_.take("=")) {
      words_.expect("measure");
      return measurement(word);
    }
  } else if (bits_.contains(word.text) && (words_.peek() == "[" || words_.peek() == "=")) {
    index();
    words_.expect("=");
    words_.expect("measure");
    return measurement(word);
  } else if (word == "gphase") {
    words_.expect("(");
    read_expression(words_, scope_);
    words_.expect(")");
    operands();
  } else if (word == "const" || is_constant_type(word.text)) {
    declare_constant(word == "const" ? words_.next() : word);
  } else if (word == "input" || word == "stretch") {
    word.fail("leaves a value open; give it, as in const duration t = 250ns or const float a = pi");
  } else {
    return gate(word);
  }
  return std::nullopt;
}

void StatementReader::declare(RegisterSizes& sizes, bool name_first) {
  std::optional<std::uint64_t> size = name_first ? std::nullopt : index();
  const QasmToken name = words_.next();
  if (name_first) size = index();
  if (!sizes.emplace(name.text, size.value_or(1)).second) name.fail("is declared twice");
}

void StatementReader::declare_constant(const QasmToken& type) {
  // An angle wraps at 2π and a narrow type rounds, and either would change a pulse.
  const std::uint64_t bits = index().value_or(64);
  if (!is_constant_type(type.text) || (type == "float" && bits != 64)) {
    type.fail("is not read as a constant's type; use duration, float, float[64], int or uint");
  }
  const QasmToken name = words_.next();
  if (name.text.empty() || is_digit(name.text[0]) ||
      (is_ascii(name.text[0]) && !is_letter(name.text[0]) && name.text[0] != '_')) {
    name.fail("stands where a name should");
  }
  words_.expect("=");
  QasmValue amount = read_expression(words_, scope_);
  if (amount.is_time != (type == "duration")) {
    name.fail(amount.is_time ? "is given a time, so its type must be duration"
                             : "is a duration, so it needs a unit: dt, ns, us, ms or s");
  }
  amount.is_integer = type.text.ends_with("int");
  if (amount.is_integer) {
    const double count = std::pow(2, static_cast<double>(bits));
    const double least = type == "int" ? -count / 2 : 0;
    if (amount.number != std::floor(amount.number) || amount.number < least ||
        amount.number >= least + count) {
      name.fail(fmt::format("is given {}, which its type cannot hold", amount.number));
    }
  }
  if (!scope_.constants.emplace(name.text, amount).second) name.fail("is declared twice");
}

QubitStatement StatementReader::gate(const QasmToken& word) {
  std::optional<Step> step = gates_.read(word, words_, scope_);
  const QasmToken target = words_.peek();
  QubitOperand qubit = operand();
  if (!qubit.index) {
    target.fail(fmt::format("has the size {}; name one of its qubits", registers_.at(qubit.name)));
  }
  return {QubitStatement::Instruction::kGate, word, {std::move(qubit)}, std::move(step)};
}

QubitStatement StatementReader::delay(const QasmToken& word) {
  words_.expect("[");
  const QasmToken start = words_.peek();
  const QasmValue length = read_expression(words_, scope_);
  if (!length.is_time) {
    if (start == "tau" && !scope_.constants.contains("tau")) {
      start.fail("is 2*pi in OpenQASM; declare a time, as in const duration t = 250ns");
    }
    words_.peek().fail("stands where a unit should: dt, ns, us, ms or s");
  }
  const double seconds = without_round_off(length.number, length.size);
  if (seconds < 0) start.fail("makes the delay negative");
  words_.expect("]");
  QubitStatement wait{QubitStatement::Instruction::kWait, word, operands()};
  if (seconds != 0) wait.step = Delay{.seconds = seconds};
  return wait;
}

QubitStatement StatementReader::measurement(const QasmToken& word) {
  QubitStatement found{QubitStatement::Instruction::kMeasure, word, {operand()}};
  if (words_.take("->")) {
    if (const QasmToken bit = words_.next(); !bits_.contains(bit.text)) bit.fail("is not a bit");
    index();
  }
  return found;
}

std::optional<std::uint64_t> StatementReader::index() {
  if (!words_.take("[")) return std::nullopt;
  const QasmToken word = words_.next();
  if (!whole_number(word.text)) word.fail("stands where a whole number should");
  words_.expect("]");
  return whole_number(word.text);
}

QubitOperand StatementReader::operand(bool in_barrier) {
  const QasmToken name = words_.next();
  QubitOperand found{name.text};
  if (name.text.starts_with('$') && whole_number(std::string_view(name.text).substr(1))) {
    found = {"$", whole_number(std::string_view(name.text).substr(1))};
  } else {
    if (!registers_.contains(name.text)) name.fail("is not a declared qubit");
    const std::uint64_t size = registers_.at(name.text);
    found.index = index();
    if (!found.index && size <= 1) found.index = 0;
    // A barrier on a qubit that does not exist holds nothing up.
    if (found.index >= size && !in_barrier) {
      name.fail(fmt::format("has the size {}; name one of its qubits", size));
    }
  }
  named_.insert(found);
  check_names(name);
  return found;
}

std::vector<QubitOperand> StatementReader::operands(bool in_barrier) {
  if (words_.peek() == ";") return {QubitOperand{}};
  std::vector<QubitOperand> found;
  do {
    if (found.size() == kMostNames) {
      words_.peek().fail(fmt::format("is past the limit of {} operands", kMostNames));
    }
    found.push_back(operand(in_barrier));
  } while (words_.take(","));
  return found;
}

void StatementReader::check_names(const QasmToken& word) const {
  const std::size_t names = named_.size() + registers_.size() + bits_.size() +
                            scope_.constants.size() + gates_.definitions();
  if (names > kMostNames) {
    word.fail(fmt::format("is past the limit of {} qubits and other names", kMostNames));
  }
}

}  // namespace baht::qasm
