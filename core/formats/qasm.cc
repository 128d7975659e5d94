#include "baht/core/formats/qasm.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "baht/core/formats/qasm_statements.h"
#include "baht/core/formats/spelling.h"
#include "baht/core/model/error.h"
#include "baht/core/model/stop.h"

namespace baht {
namespace qasm {
namespace {

/// The time that each qubit has reached. Only delays count, since nothing else has a stated length.
class Clocks {
 public:
  /// That of the latest of these qubits.
  double time_of(const Operand& qubits) {
    return std::max(
        {clocks_[qubits].latest, clocks_[Operand{qubits.name}].least, clocks_[Operand{}].least});
  }

  /// No clock may go back.
  void set(const Operand& qubits, double seconds) {
    clocks_[qubits].least = seconds;
    for (const Operand& group : {qubits, Operand{qubits.name}, Operand{}}) {
      double& latest = clocks_[group].latest;
      latest = std::max(latest, seconds);
    }
  }

 private:
  /// A register has one for all its qubits, so that its size costs nothing.
  struct Clock {
    double least = 0;
    double latest = 0;
  };
  std::map<Operand, Clock> clocks_;
};

[[noreturn]] void refuse_several_idle() {
  refuse("several qubits have delays and none has a gate; keep one");
}

/// The qubit whose steps are the sequence.
struct Subject {
  Operand qubit;
  bool has_gates = false;
};

/// The first qubit with a gate, or in a circuit of delays the one that has them.
Subject find_subject(Statements statements) {
  std::set<Operand> measured, waiting;
  std::optional<Operand> shared;
  while (const std::optional<Statement> statement = statements.next()) {
    const Operand& first = statement->operands.front();
    if (statement->kind == Statement::Kind::kGate) return {first, true};
    if (statement->kind == Statement::Kind::kMeasure) measured.insert(first);
    if (!statement->step) continue;
    if (statement->operands.size() > 1 || !first.index) {
      if (!shared) shared = first;
    } else if (!measured.contains(first)) {
      waiting.insert(first);
    }
  }
  if (waiting.size() > 1) refuse_several_idle();
  return {waiting.empty() ? shared.value_or(Operand{"$"}) : *waiting.begin()};
}

/// Follows one qubit through the circuit.
class Track {
 public:
  explicit Track(Subject subject) : subject_(std::move(subject)) {}

  void add(const Statement& statement) {
    const bool involved = std::ranges::any_of(
        statement.operands, [&](const Operand& qubits) { return qubits.overlaps(subject_.qubit); });
    switch (statement.kind) {
      case Statement::Kind::kGate:
        if (!involved) statement.word.fail("is on a second qubit with gates; keep one");
        return gate(statement);
      case Statement::Kind::kWait:
        return wait(statement, involved);
      case Statement::Kind::kReset:
        if (involved) reset(statement.word);
        return;
      case Statement::Kind::kMeasure:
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
  void gate(const Statement& statement) {
    if (measured_) statement.word.fail("follows a measurement, which must come last");
    started_ = true;
    append(statement);
  }

  /// A barrier or a delay starts once all its qubits are free.
  void wait(const Statement& statement, bool involved) {
    double start_s = 0;
    for (const Operand& qubits : statement.operands) {
      start_s = std::max(start_s, clocks_.time_of(qubits));
    }
    behind_ |= involved && clocks_.time_of(subject_.qubit) < start_s * (1 - 1e-12);
    const double seconds = statement.step ? std::get<Delay>(*statement.step).seconds : 0;
    for (const Operand& qubits : statement.operands) clocks_.set(qubits, start_s + seconds);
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

  void reset(const Word& word) {
    if (started_) {
      if (!measured_) word.fail("is read only before the first gate, or after the measurement");
      return;
    }
    // The qubit keeps nothing of the time before.
    steps_.clear();
    held_.reset();
    measured_ = behind_ = false;
  }

  void append(const Statement& statement) {
    if (!statement.step) return;
    if (behind_ && !held_) held_ = statement.word;
    steps_.push_back(*statement.step);
  }

  Subject subject_;
  Clocks clocks_;
  Sequence steps_;
  bool started_ = false;
  bool measured_ = false;
  /// Whether it may have waited for another qubit for an unstated time, and its first step since.
  bool behind_ = false;
  std::optional<Word> held_;
};

}  // namespace
}  // namespace qasm

bool is_qasm(std::string_view text) {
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
  qasm::Track track(qasm::find_subject({text, dt_s, limits}));
  qasm::Statements statements(text, dt_s, limits);
  while (const std::optional<qasm::Statement> statement = statements.next()) track.add(*statement);
  if (dt_s && !statements.uses_dt()) {
    refuse("no delay is in dt, so leave out --dt (dt_s in the API)");
  }
  return track.take_steps();
}

}  // namespace baht
