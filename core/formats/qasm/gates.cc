#include "baht/core/formats/qasm/gates.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/formats/angle.h"
#include "baht/core/formats/round_off.h"

namespace baht::qasm {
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

/// Qiskit 1.0 defines r once for each use, with a number after its name.
bool is_name_of_r(std::string_view name) {
  return name == "r" || (name.starts_with("r_") && std::ranges::all_of(name.substr(2), is_digit));
}

[[noreturn]] void refuse_definition(const QasmToken& name) {
  name.fail(
      "is defined here, but the only definitions read are Qiskit's of r and sxdg; where it is "
      "used, write the pulses that you play as r(angle, phase), rx, ry and rz");
}

[[noreturn]] void refuse_gate(const QasmToken& name) {
  if (name == "h" || name == "u" || name == "u2" || name == "u3") {
    name.fail(
        "does not say which pulses are played; write them as r(angle, phase), rx, ry and rz, "
        "since a transpiler would choose pulses and axes of its own");
  }
  name.fail("is not read; use a flat circuit of x, y, sx, rx, ry, r, rz and delay on one qubit");
}

/// The words up to the next `end`, with a space after each. `name` is that of their definition.
std::string words_before(std::string_view end, QasmLexer& words, const QasmToken& name) {
  // A definition is evaluated at every use.
  constexpr std::size_t kMostBytes = 256;
  std::string text;
  while (words.peek().text != end) {
    if (words.peek().text.empty() || text.size() > kMostBytes) refuse_definition(name);
    text.append(words.next().text).append(1, ' ');
  }
  words.next();
  return text;
}

/// Reads the mark `before`, and then an angle in radians.
QasmValue angle_after(std::string_view before, QasmLexer& words, SymbolTable& scope) {
  words.expect(before);
  const QasmToken start = words.peek();
  const QasmValue angle = read_expression(words, scope);
  if (angle.is_time) start.fail("starts a time, where an angle should stand");
  if (angle.number != 0 && !std::isnormal(degrees_from_radians(angle.number))) {
    start.fail("starts an angle that is out of range");
  }
  return angle;
}

double degrees_of(const QasmValue& angle) {
  // Terms of thousands of turns may cancel exactly, so their small remainder is not round-off.
  constexpr double kLargestTerms = 1e4;
  return without_round_off(degrees_from_radians(angle.number),
                           degrees_from_radians(std::min(angle.size, kLargestTerms)));
}

}  // namespace

void GateDefinitions::define(QasmLexer& words) {
  RGateDefinition definition{.name = words.next()};
  const QasmToken& name = definition.name;
  const auto expect = [&](std::string_view text) {
    if (!words.take(text)) refuse_definition(name);
  };
  if (name == "sxdg") {
    const std::string qubit = words.next().text;
    if (words_before("}", words, name) != fmt::format("{{ s {0} ; h {0} ; s {0} ; ", qubit)) {
      refuse_definition(name);
    }
    return;
  }
  if (!is_name_of_r(name.text)) refuse_definition(name);
  expect("(");
  definition.parameters[0] = words.next().text;
  expect(",");
  definition.parameters[1] = words.next().text;
  expect(")");
  const std::string qubit = words.next().text;
  expect("{");
  if (!words.take("u3")) expect("u");
  definition.angles = words_before(qubit, words, name);
  expect(";");
  expect("}");
  const RGateDefinition& first = definitions_.emplace(name.text, definition).first->second;
  // Programs that were joined repeat their definitions.
  if (first.parameters != definition.parameters || first.angles != definition.angles) {
    name.fail("is defined twice, in different ways");
  }
}

bool GateDefinitions::RGateDefinition::is_pulse(const QasmValue& angle,
                                                const QasmValue& phase) const {
  // Qiskit writes a number as a fraction of pi if it is within 1e-9 of one.
  constexpr double kSame = 1e-8;
  const auto whole_turns = [](double radians) {
    return std::abs(std::remainder(radians, 2 * std::numbers::pi)) < kSame;
  };
  SymbolTable scope{.constants = {{parameters[0], angle}, {parameters[1], phase}}};
  try {
    QasmLexer words(angles);
    // U(θ, φ, −φ) turns by θ about the axis at φ + π/2.
    const double theta = angle_after("(", words, scope).number;
    const double phi = angle_after(",", words, scope).number;
    const double lambda = angle_after(",", words, scope).number;
    return words.take(")") && words.peek().text.empty() && std::abs(theta - angle.number) < kSame &&
           whole_turns(phi + std::numbers::pi / 2 - phase.number) && whole_turns(phi + lambda);
  } catch (const InvalidInput&) {
    return false;
  }
}

std::optional<Step> GateDefinitions::read(const QasmToken& name, QasmLexer& words,
                                          SymbolTable& scope) const {
  const auto defined = definitions_.find(name.text);
  const std::string_view usual = defined == definitions_.end() ? std::string_view(name.text) : "r";
  const auto* known = std::ranges::find(kGates, usual, &KnownGate::name);
  if (known == std::end(kGates)) refuse_gate(name);
  KnownGate turn = *known;
  if (!turn.angle_deg) {
    const QasmValue angle = angle_after("(", words, scope);
    turn.angle_deg = degrees_of(angle);
    if (usual == "r") {
      const QasmValue phase = angle_after(",", words, scope);
      turn.phase_deg = degrees_of(phase);
      if (defined != definitions_.end() && !defined->second.is_pulse(angle, phase)) {
        defined->second.name.fail(fmt::format(
            "is defined here as another rotation than r(angle, phase) asks for in line {}; "
            "define it as U(angle, phase - pi/2, pi/2 - phase)",
            name.line));
      }
    }
    words.expect(")");
  }
  if (*turn.angle_deg == 0) return std::nullopt;
  if (turn.phase_deg) return Pulse{*turn.angle_deg, *turn.phase_deg};
  return ZRotation{*turn.angle_deg};
}

}  // namespace baht::qasm
