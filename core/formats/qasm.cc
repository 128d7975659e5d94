#include "baht/core/formats/qasm.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "baht/core/formats/cell.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/formats/step_word.h"
#include "baht/core/formats/units.h"
#include "baht/core/model/error.h"

namespace baht {
namespace {
namespace qasm {

struct Word {
  /// Empty at the end of the file.
  std::string_view text;
  std::size_t line = 1;
  std::size_t column = 1;

  [[noreturn]] void fail(std::string_view rule) const {
    refuse("line {}, column {}: {} {}", line, column,
           text.empty() ? "the end of the file" : quote(text), rule);
  }
  bool is_pi() const { return text == "pi" || text == "\u03C0" || text == "\u03A0"; }
};

/// The names, numbers, strings and marks of lower-case text.
class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) { next(); }

  const Word& peek() const { return ahead_; }

  Word next() {
    skip_blanks();
    Word word{rest_.substr(0, word_length()), line_, column_};
    advance(word.text.size());
    return std::exchange(ahead_, word);
  }

  bool take(std::string_view text) {
    if (ahead_.text != text) return false;
    next();
    return true;
  }

  void expect(std::string_view text) {
    if (!take(text)) ahead_.fail(fmt::format("stands where '{}' should", text));
  }

 private:
  std::size_t word_length() const {
    if (rest_.empty()) return 0;
    if (rest_[0] == '"' || rest_[0] == '\'') {
      return std::min(rest_.find(rest_[0], 1), rest_.size() - 1) + 1;
    }
    if (rest_.starts_with("->")) return 2;
    if (is_digit(rest_[0]) || rest_[0] == '.') {
      const std::optional<Decimal> number = leading_decimal(rest_);
      return number ? rest_.size() - number->rest.size() : 1;
    }
    const auto in_name = [](char c) {
      return is_letter(c) || is_digit(c) || c == '_' || c == '$' || !is_ascii(c);
    };
    return std::max<std::size_t>(std::ranges::find_if_not(rest_, in_name) - rest_.begin(), 1);
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      if (rest_.starts_with("//")) {
        advance(std::min(rest_.find('\n'), rest_.size()));
      } else if (rest_.starts_with("/*")) {
        const std::size_t end = rest_.find("*/", 2);
        if (end == rest_.npos) Word{"/*", line_, column_}.fail("is never closed");
        advance(end + 2);
      } else if (rest_[0] == ' ' || rest_[0] == '\n') {
        advance(1);
      } else {
        return;
      }
    }
  }

  void advance(std::size_t bytes) {
    for (const char c : rest_.substr(0, bytes)) {
      line_ += c == '\n' ? 1 : 0;
      column_ = c == '\n' ? 1 : column_ + ((c & 0xC0) == 0x80 ? 0 : 1);
    }
    rest_.remove_prefix(bytes);
  }

  std::string_view rest_;
  std::size_t line_ = 1;
  std::size_t column_ = 1;
  Word ahead_;
};

double number_in(const Word& word, int shift = 0) {
  const std::optional<Decimal> number = leading_decimal(word.text);
  if (!number) word.fail("stands where a number should; give every parameter its value");
  const std::optional<double> value = number->value(shift);
  if (!value) word.fail("must be 0 or between 1e-308 and 1e308 in size");
  return *value;
}

struct Value {
  double number = 0;
  bool is_integer = false;
};

Value read_sum(Words& words, int depth);

Value read_factor(Words& words, int depth) {
  constexpr int kDeepest = 32;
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
  if (word.is_pi()) return {std::numbers::pi};
  return {number_in(word), std::ranges::all_of(word.text, is_digit)};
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

struct KnownGate {
  std::string_view name;
  /// Nothing if it is the gate's parameter.
  std::optional<double> angle_deg;
  /// Nothing for a rotation about z.
  std::optional<double> phase_deg;
};

constexpr KnownGate kGates[] = {{"x", 180, 0}, {"y", 180, 90},   {"sx", 90, 0}, {"sxdg", 90, 180},
                                {"rx", {}, 0}, {"ry", {}, 90},   {"r", {}, 0},  {"rz", {}, {}},
                                {"p", {}, {}}, {"z", 180, {}},   {"s", 90, {}}, {"sdg", -90, {}},
                                {"t", 45, {}}, {"tdg", -45, {}}, {"id", 0, {}}};

/// Qiskit spells out the two of them that stdgates.inc lacks. Here they are without spaces.
constexpr std::string_view kDefinitions[] = {
    "sxdg_gate_q_0{s_gate_q_0;h_gate_q_0;s_gate_q_0;}",
    "r(p0,p1)_gate_q_0{u(p0,-(pi/2)+p1,(pi/2)-p1)_gate_q_0;}",
    "r(p0,p1)_gate_q_0{u(p0,-pi/2+p1,pi/2-p1)_gate_q_0;}"};

class Circuit {
 public:
  Circuit(std::string_view text, std::optional<double> dt_s, const Limits& limits)
      : words_(text), dt_s_(dt_s), most_steps_(limits.steps) {}

  Sequence read() {
    if (words_.take("openqasm")) {
      const Word version = words_.next();
      if (version.text != "3" && !version.text.starts_with("3.")) {
        version.fail("is not version 3; export the circuit with qiskit.qasm3.dump");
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
    return std::move(qubits_.begin()->second.steps);
  }

 private:
  using Name = std::pair<std::string_view, std::uint64_t>;
  struct Qubit {
    Sequence steps;
    bool measured = false;
  };

  void statement() {
    const Word word = words_.next();
    if (word.text == "gate") return definition();
    if (word.text == "include") {
      const Word file = words_.next();
      if (file.text != "\"stdgates.inc\"" && file.text != "'stdgates.inc'") {
        file.fail("cannot be included; only stdgates.inc is known");
      }
    } else if (word.text == "qubit" || word.text == "bit") {
      const std::uint64_t size = index().value_or(1);
      const Word name = words_.next();
      if (!(word.text == "bit" ? bits_ : registers_).emplace(name.text, size).second) {
        name.fail("is declared twice");
      }
    } else if (word.text == "barrier") {
      barrier();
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

  /// On the driven qubit alone it does nothing. Across qubits it waits for the slowest, which in a
  /// scheduled circuit is padded out with delays.
  void barrier() {
    if (words_.peek().text == ";") return;
    do {
      if (const Word name = words_.next(); !is_qubit(name)) name.fail("is not a declared qubit");
      index();
    } while (words_.take(","));
  }

  void delay(const Word& word) {
    words_.expect("[");
    const Word amount = words_.next();
    if (amount.text == "-") amount.fail("makes the delay negative");
    double seconds = number_in(amount);
    const Word unit = words_.next();
    if (unit.text == "dt") {
      if (!dt_s_) unit.fail("needs the sample time; give --dt (dt_s in the API), such as 0.5ns");
      uses_dt_ = true;
      seconds *= *dt_s_;
      if (seconds != 0 && !std::isnormal(seconds)) amount.fail("times dt is out of range");
    } else if (const std::optional<int> exponent = unit_exponent(unit.text, Quantity::kTime)) {
      seconds = number_in(amount, *exponent);
    } else {
      unit.fail("stands where a unit should: dt, ns, us, ms or s");
    }
    words_.expect("]");
    Qubit& qubit = qubits_[operand()];
    // What follows a measurement only pads the schedule.
    if (seconds != 0 && !qubit.measured) add(word, qubit, Delay{.seconds = seconds});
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
    qubit.steps.push_back(std::move(step));
  }

  double angle() {
    const Word start = words_.peek();
    const double degrees = degrees_from_radians(read_sum(words_, 0).number);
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
  std::map<std::string_view, std::uint64_t> registers_, bits_;
  std::map<Name, Qubit> qubits_;
  std::optional<Name> driven_;
};

std::string radians_text(double degrees) {
  if (degrees < 0) return "-" + radians_text(-degrees);
  if (degrees == 180) return "pi";
  if (degrees >= 1 && std::fmod(180, degrees) == 0) return fmt::format("pi/{}", 180 / degrees);
  return fmt::format("{}*pi/180", degrees);
}

std::string gate_text(const Pulse& pulse) {
  const double phase = std::remainder(pulse.phase_deg, 360);
  if (std::fmod(phase, 90) != 0) {
    return fmt::format("r({}, {})", radians_text(pulse.angle_deg), radians_text(phase));
  }
  const char axis = std::abs(phase) == 90 ? 'y' : 'x';
  const double angle = phase == 0 || phase == 90 ? pulse.angle_deg : -pulse.angle_deg;
  if (angle == 180) return {axis};
  if (angle == 90 && axis == 'x') return "sx";
  return fmt::format("r{}({})", axis, radians_text(angle));
}

}  // namespace qasm
}  // namespace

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

std::vector<std::string> to_qasm(const Sequence& steps) {
  std::vector<std::string> lines = {"OPENQASM 3.0;", "include \"stdgates.inc\";", "qubit[1] q;"};
  bool needs_r = false;
  for (const Step& step : steps) {
    std::string text;
    if (const auto* pulse = std::get_if<Pulse>(&step)) {
      text = qasm::gate_text(*pulse);
      needs_r |= text.starts_with("r(");
    } else if (const auto* rotation = std::get_if<ZRotation>(&step)) {
      text = fmt::format("rz({})", qasm::radians_text(rotation->angle_deg));
    } else if (const auto* delay = std::get_if<Delay>(&step)) {
      // OpenQASM has no picoseconds.
      const std::string time = exact_time(delay->seconds);
      text = fmt::format("delay[{}]",
                         time.ends_with("ps") ? fmt::format("{}s", delay->seconds) : time);
    } else {
      refuse(
          "the segment {} takes time, which a gate of OpenQASM cannot; write it as a pulse such "
          "as 180x, or convert to open-controls",
          to_word(std::get<Segment>(step)));
    }
    lines.push_back(text + " q[0];");
  }
  if (needs_r) {
    lines.insert(lines.begin() + 2, {"gate r(p0, p1) _gate_q_0 {",
                                     "  U(p0, -(pi/2) + p1, (pi/2) - p1) _gate_q_0;", "}"});
  }
  return lines;
}

std::optional<double> multiple_of_pi(std::string_view text) {
  if (text.find("pi") == text.npos && text.find("\u03C0") == text.npos) return std::nullopt;
  try {
    qasm::Words words(text);
    const double value = qasm::read_sum(words, 0).number;
    if (words.peek().text.empty()) return value;
  } catch (const InvalidInput&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace baht
