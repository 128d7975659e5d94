#include "baht/core/formats/qasm/reader.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/qasm/statements.h"

namespace baht {
namespace qasm {
namespace {

/// The time that each qubit has reached. Only delays count, since nothing else has a stated length.
class QubitClocks {
 public:
  /// That of the latest of these qubits.
  double time_of(const QubitOperand& qubits) {
    return std::max({clocks_[qubits].latest, clocks_[QubitOperand{qubits.name}].least,
                     clocks_[QubitOperand{}].least});
  }

  /// No clock may go back.
  void set(const QubitOperand& qubits, double seconds) {
    clocks_[qubits].least = seconds;
    for (const QubitOperand& group : {qubits, QubitOperand{qubits.name}, QubitOperand{}}) {
      double& latest = clocks_[group].latest;
      latest = std::max(latest, seconds);
    }
  }

 private:
  /// A register has one for all its qubits, so that its size costs nothing.
  struct RegisterClock {
    double least = 0;
    double latest = 0;
  };
  std::map<QubitOperand, RegisterClock> clocks_;
};

[[noreturn]] void refuse_several_idle() {
  refuse("several qubits have delays and none has a gate; keep one");
}

/// The qubit whose steps are the sequence.
struct DrivenQubit {
  QubitOperand qubit;
  bool has_gates = false;
};

/// The first qubit with a gate, or in a circuit of delays the one that has them.
DrivenQubit find_subject(StatementReader statements) {
  std::set<QubitOperand> measured, waiting;
  std::optional<QubitOperand> shared;
  while (const std::optional<QubitStatement> statement = statements.next()) {
    const QubitOperand& first = statement->operands.front();
    if (statement->kind == QubitStatement::Instruction::kGate) return {first, true};
    if (statement->kind == QubitStatement::Instruction::kMeasure) measured.insert(first);
    if (!statement->step) continue;
    if (statement->operands.size() > 1 || !first.index) {
      if (!shared) shared = first;
    } else if (!measured.contains(first)) {
      waiting.insert(first);
    }
  }
  if (waiting.size() > 1) refuse_several_idle();
  return {waiting.empty() ? shared.value_or(QubitOperand{"$"}) : *waiting.begin()};
}

/// Follows one qubit through the circuit.
class QubitTimeline {
 public:
  explicit QubitTimeline(DrivenQubit subject) : subject_(std::move(subject)) {}

  void add(const QubitStatement& statement) {
    const bool involved = std::ranges::any_of(statement.operands, [&](const QubitOperand& qubits) {
      return qubits.overlaps(subject_.qubit);
    });
    switch (statement.kind) {
      case QubitStatement::Instruction::kGate:
        if (!involved) statement.word.fail("is on a second qubit with gates; keep one");
        return gate(statement);
      case QubitStatement::Instruction::kWait:
        return wait(statement, involved);
      case QubitStatement::Instruction::kReset:
        if (involved) reset(statement.word);
        return;
      case QubitStatement::Instruction::kMeasure:
        measured_ |= involved;
        return;
    }
  }

  Sequence take_steps() {
    if (steps_.empty()) refuse("the circuit has no rotation and no delay");
    if (held_) {
      held_->fail(
          "follows a barrier across qubits or a delay on several, where it may wait for another "
          "with longer delays; put those on its own qubit, and write any wait as a delay");
    }
    return std::move(steps_);
  }

 private:
  void gate(const QubitStatement& statement) {
    if (measured_) statement.word.fail("follows a measurement, which must come last");
    started_ = true;
    append(statement);
  }

  /// A barrier or a delay starts once all its qubits are free.
  void wait(const QubitStatement& statement, bool involved) {
    double start_s = 0;
    for (const QubitOperand& qubits : statement.operands) {
      start_s = std::max(start_s, clocks_.time_of(qubits));
    }
    behind_ |= involved && clocks_.time_of(subject_.qubit) < start_s * (1 - 1e-12);
    const double seconds = statement.step ? std::get<Delay>(*statement.step).seconds : 0;
    for (const QubitOperand& qubits : statement.operands) clocks_.set(qubits, start_s + seconds);
    // What follows a measurement only pads the schedule.
    if (!statement.step || measured_) return;
    if (involved) {
      started_ |= !subject_.has_gates;
      append(statement);
    } else if (!subject_.has_gates &&
               (statement.operands.size() > 1 || !statement.operands.front().index)) {
      refuse_several_idle();
    }
  }

  void reset(const QasmToken& word) {
    if (started_) {
      if (!measured_) word.fail("is read only before the first gate, or after the measurement");
      return;
    }
    // The qubit keeps nothing of the time before.
    steps_.clear();
    held_.reset();
    measured_ = behind_ = false;
  }

  void append(const QubitStatement& statement) {
    if (!statement.step) return;
    if (behind_ && !held_) held_ = statement.word;
    steps_.push_back(*statement.step);
  }

  DrivenQubit subject_;
  QubitClocks clocks_;
  Sequence steps_;
  bool started_ = false;
  bool measured_ = false;
  /// Whether it may have waited for another qubit for an unstated time, and its first step since.
  bool behind_ = false;
  std::optional<QasmToken> held_;
};

}  // namespace
}  // namespace qasm

bool is_qasm(std::string_view text) {
  // Looking for one semicolon is far quicker than looking at every line.
  if (text.find(';') == text.npos) return false;
  while (!text.empty()) {
    poll_stop();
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
  // Knowing the qubit first spares keeping the steps of all the others.
  qasm::QubitTimeline track(qasm::find_subject({text, dt_s, limits}));
  qasm::StatementReader statements(text, dt_s, limits);
  while (const std::optional<qasm::QubitStatement> statement = statements.next())
    track.add(*statement);
  if (dt_s && !statements.uses_dt()) {
    refuse("no delay is in dt, so leave out --dt (dt_s in the API)");
  }
  return track.take_steps();
}

}  // namespace baht
