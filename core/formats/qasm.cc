#include "baht/core/formats/qasm.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "baht/core/formats/angle.h"
#include "baht/core/formats/qasm_words.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace qasm {
namespace {

struct KnownGate {
  std::string_view name;
  /// Nothing if it is the gate's parameter.
  std::optional<double> angle_deg;
  /// Nothing for a rotation about z.
  std::optional<double> phase_deg;
};

constexpr KnownGate kGates[] = {
    {"x", 180, 0},  {"y", 180, 90},   {"sx", 90, 0},  {"sxdg", 90, 180}, {"rx", {}, 0},
    {"ry", {}, 90}, {"r", {}, 0},     {"rz", {}, {}}, {"p", {}, {}},     {"z", 180, {}},
    {"s", 90, {}},  {"sdg", -90, {}}, {"t", 45, {}},  {"tdg", -45, {}},  {"id", 0, {}},
    {"u1", {}, {}}, {"phase", {}, {}}};

/// Qiskit spells out the two of them that stdgates.inc lacks. Here they are without spaces.
constexpr std::string_view kDefinitions[] = {
    "sxdg_gate_q_0{s_gate_q_0;h_gate_q_0;s_gate_q_0;}",
    "r(p0,p1)_gate_q_0{u(p0,-(pi/2)+p1,(pi/2)-p1)_gate_q_0;}",
    "r(p0,p1)_gate_q_0{u(p0,-1.5707963267948966+p1,1.5707963267948966-p1)_gate_q_0;}",
    "r(p0,p1)_gate_q_0{u(p0,-pi/2+p1,pi/2-p1)_gate_q_0;}"};

class Circuit {
 public:
  Circuit(std::string_view text, std::optional<double> dt_s, const Limits& limits)
      : words_(text), dt_s_(dt_s), most_steps_(limits.steps) {}

  Sequence read() {
    if (words_.take("openqasm")) {
      const Word version = words_.next();
      if (version.text != "3" && !version.text.starts_with("3.")) {
        version.fail(
            "is not version 3, the first with timed delays; export the circuit with "
            "qiskit.qasm3.dump");
      }
      words_.expect(";");
    }
    while (!words_.peek().text.empty()) statement();
    if (dt_s_ && !uses_dt_) refuse("no delay is in dt, so leave out --dt (dt_s in the API)");
    std::erase_if(qubits_, [&](const auto& entry) {
      return driven_ ? entry.first != *driven_ : entry.second.steps.empty();
    });
    if (qubits_.size() > 1) refuse("several qubits have delays and none has a gate; keep one");
    if (qubits_.empty() || qubits_.begin()->second.steps.empty()) {
      refuse("the circuit has no rotation and no delay");
    }
    Qubit& qubit = qubits_.begin()->second;
    if (qubit.held) {
      qubit.held->fail(
          "follows a barrier across qubits, where it may wait for another with longer delays; "
          "put the barriers on its own qubit, and write any wait as a delay");
    }
    return std::move(qubit.steps);
  }

 private:
  using Name = std::pair<std::string_view, std::uint64_t>;
  using Sizes = std::map<std::string_view, std::uint64_t>;
  struct Qubit {
    Sequence steps;
    bool measured = false;
    double waited_s = 0;
    /// The first step before which a barrier may have kept it idle for an unstated time.
    std::optional<Word> held;
  };

  void statement() {
    const Word word = words_.next();
    if (word.text == "gate") return definition();
    if (word.text == "include") {
      const Word file = words_.next();
      if (file.text != "\"stdgates.inc\"" && file.text != "'stdgates.inc'") {
        file.fail("cannot be included; only stdgates.inc is known");
      }
    } else if (word.text == "qubit" || word.text == "qreg") {
      declare(registers_, word.text == "qreg");
    } else if (word.text == "bit" || word.text == "creg") {
      declare(bits_, word.text == "creg");
    } else if (word.text == "barrier") {
      if (barrier_joins_qubits()) barrier_s_ = longest_wait_s_;
    } else if (word.text == "delay") {
      delay(word);
    } else if (word.text == "reset") {
      const Qubit& qubit = qubits_[operand()];
      if (!qubit.steps.empty() || qubit.measured) word.fail("is read only before the first step");
    } else if (word.text == "measure") {
      qubits_[operand()].measured = true;
      if (words_.take("->")) {
        if (const Word bit = words_.next(); !bits_.contains(bit.text)) bit.fail("is not a bit");
        index();
      }
    } else if (bits_.contains(word.text) &&
               (words_.peek().text == "[" || words_.peek().text == "=")) {
      index();
      words_.expect("=");
      words_.expect("measure");
      qubits_[operand()].measured = true;
    } else {
      gate(word);
    }
    words_.expect(";");
  }

  void declare(Sizes& sizes, bool name_first) {
    std::optional<std::uint64_t> size = name_first ? std::nullopt : index();
    const Word name = words_.next();
    if (name_first) size = index();
    if (!sizes.emplace(name.text, size.value_or(1)).second) name.fail("is declared twice");
  }

  void definition() {
    const Word name = words_.peek();
    std::string text;
    while (!text.ends_with('}') && !words_.peek().text.empty()) text += words_.next().text;
    if (std::ranges::count(kDefinitions, text) == 0) {
      name.fail(
          "is defined here, but gate definitions are not read; transpile to x, y, sx, rx, ry and "
          "rz");
    }
  }

  /// Reads a barrier's operands. With none, it is across all qubits.
  bool barrier_joins_qubits() {
    if (words_.peek().text == ";") return true;
    std::size_t operands = 0;
    bool whole_register = false;
    do {
      const Word name = words_.next();
      if (!is_qubit(name)) name.fail("is not a declared qubit");
      whole_register |= !index() && !name.text.starts_with('$') && registers_.at(name.text) > 1;
      ++operands;
    } while (words_.take(","));
    return whole_register || operands > 1;
  }

  void delay(const Word& word) {
    words_.expect("[");
    const Word amount = words_.next();
    if (amount.text == "-") amount.fail("makes the delay negative");
    double seconds = amount.number();
    const Word unit = words_.next();
    if (unit.text == "dt") {
      if (!dt_s_) unit.fail("needs the sample time; give --dt (dt_s in the API), such as 0.5ns");
      uses_dt_ = true;
      seconds *= *dt_s_;
      if (seconds != 0 && !std::isnormal(seconds)) amount.fail("times dt is out of range");
    } else if (const std::optional<int> exponent = unit_exponent(unit.text, Quantity::kTime)) {
      seconds = amount.number(*exponent);
    } else {
      unit.fail("stands where a unit should: dt, ns, us, ms or s");
    }
    words_.expect("]");
    Qubit& qubit = qubits_[operand()];
    // What follows a measurement only pads the schedule.
    if (seconds == 0 || qubit.measured) return;
    add(word, qubit, Delay{.seconds = seconds});
    qubit.waited_s += seconds;
    longest_wait_s_ = std::max(longest_wait_s_, qubit.waited_s);
  }

  void gate(const Word& word) {
    const auto* known = std::ranges::find(kGates, word.text, &KnownGate::name);
    if (known == std::end(kGates)) {
      word.fail("is not read; use a flat circuit of x, y, sx, rx, ry, rz and delay on one qubit");
    }
    KnownGate turn = *known;
    if (!turn.angle_deg) {
      words_.expect("(");
      turn.angle_deg = angle();
      if (turn.name == "r") {
        words_.expect(",");
        turn.phase_deg = angle();
      }
      words_.expect(")");
    }
    const Word target = words_.peek();
    const Name name = operand();
    if (driven_.value_or(name) != name) target.fail("is a second qubit with gates; keep one");
    driven_ = name;
    Qubit& qubit = qubits_[name];
    if (qubit.measured) word.fail("follows a measurement, which must come last");
    if (*turn.angle_deg == 0) return;
    add(word, qubit,
        turn.phase_deg ? Step(Pulse{*turn.angle_deg, *turn.phase_deg})
                       : ZRotation{*turn.angle_deg});
  }

  void add(const Word& word, Qubit& qubit, Step step) {
    if (++steps_ > most_steps_)
      word.fail(fmt::format("is past the limit of {} steps", most_steps_));
    if (!qubit.held && qubit.waited_s < barrier_s_ * (1 - 1e-12)) qubit.held = word;
    qubit.steps.push_back(std::move(step));
  }

  double angle() {
    const Word start = words_.peek();
    const double degrees = degrees_from_radians(read_radians(words_));
    if (degrees != 0 && !std::isnormal(degrees)) start.fail("starts an angle that is out of range");
    return degrees;
  }

  static std::optional<std::uint64_t> whole(std::string_view text) {
    if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
    return leading_decimal(text).value().whole();
  }

  std::optional<std::uint64_t> index() {
    if (!words_.take("[")) return std::nullopt;
    const Word word = words_.next();
    if (!whole(word.text)) word.fail("stands where a whole number should");
    words_.expect("]");
    return whole(word.text);
  }

  bool is_qubit(const Word& name) const {
    return name.text.starts_with('$') ? whole(name.text.substr(1)).has_value()
                                      : registers_.contains(name.text);
  }

  Name operand() {
    const Word name = words_.next();
    if (!is_qubit(name)) name.fail("is not a declared qubit");
    if (name.text.starts_with('$')) return {"$", whole(name.text.substr(1)).value()};
    const std::uint64_t size = registers_.at(name.text);
    const std::optional<std::uint64_t> place = index();
    if (place ? *place >= size : size != 1) {
      name.fail(fmt::format("has the size {}; name one of its qubits", size));
    }
    return {name.text, place.value_or(0)};
  }

  Words words_;
  std::optional<double> dt_s_;
  std::uint64_t most_steps_;
  std::uint64_t steps_ = 0;
  bool uses_dt_ = false;
  /// The most that any qubit's delays add up to: so far, and at the last barrier across qubits.
  double longest_wait_s_ = 0;
  double barrier_s_ = 0;
  Sizes registers_, bits_;
  std::map<Name, Qubit> qubits_;
  std::optional<Name> driven_;
};

}  // namespace
}  // namespace qasm

bool is_qasm(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::string start = lower_case(trimmed(line).substr(0, 10));
    const bool opens = start == "openqasm 2" || start == "openqasm 3" ||
                       start.starts_with("include \"") || start.starts_with("qubit[") ||
                       start.starts_with("delay[");
    if (opens && line.find(';') != line.npos && line.find(";;") == line.npos &&
        !(start.starts_with("delay[") && !is_digit(start[6]))) {
      return true;
    }
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return false;
}

Sequence read_qasm(std::string_view text, std::optional<double> dt_s, const Limits& limits) {
  const std::string plain = lower_case(plain_spelling(text));
  return qasm::Circuit(plain, dt_s, limits).read();
}

}  // namespace baht
