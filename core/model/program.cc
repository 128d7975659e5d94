#include "baht/core/model/program.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "baht/core/model/error.h"
#include "baht/core/model/normal_form.h"
#include "baht/core/model/overloaded.h"

namespace baht {
namespace {

// Whether a pulse, and not a delay, is the last thing to happen. Nothing if neither happens.
std::optional<bool> ends_with_pulse(const Sequence& steps) {
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (const auto* group = std::get_if<Group>(&*step)) {
      if (const auto found = ends_with_pulse(group->steps)) return found;
    } else if (!std::holds_alternative<ZRotation>(*step)) {
      return !std::holds_alternative<Delay>(*step);
    }
  }
  return std::nullopt;
}

double size(const Components& vector) { return std::hypot(vector[0], vector[1], vector[2]); }

class Compiler {
 public:
  Compiler(Program& program, bool alternates) : program_(program), alternates_(alternates) {}

  // A group's first pass can differ from the others in what comes before it, so a list of steps is
  // compiled once for each answer to that.
  std::uint32_t passage(const Sequence& steps, bool after_pulse) {
    const std::pair key(&steps, after_pulse && alternates_);
    if (const auto found = passages_.find(key); found != passages_.end()) return found->second;
    Draft draft{.after_pulse = after_pulse};
    for (const Step& step : steps) {
      std::visit([&](const auto& kind) { add(draft, kind); }, step);
    }
    draft.passage.flips = draft.sign < 0;
    draft.passage.length = {static_cast<double>(draft.units), static_cast<double>(draft.seconds)};
    program_.passages.push_back(std::move(draft.passage));
    return passages_[key] = static_cast<std::uint32_t>(program_.passages.size() - 1);
  }

 private:
  struct Draft {
    Passage passage;
    bool after_pulse = false;
    int sign = 1;
    // A million delays must still add up to the last digit.
    long double units = 0;
    long double seconds = 0;

    void extend(const Operation& operation, const Span& length, double elements) {
      passage.operations.push_back(operation);
      passage.unfolded += elements;
      units += length.units;
      seconds += length.seconds;
    }
  };

  void add(Draft& draft, const Pulse& pulse) {
    draft.extend({index(pulse)}, {}, 1);
    draft.after_pulse = true;
  }

  void add(Draft& draft, const ZRotation& rotation) { draft.extend({index(rotation)}, {}, 1); }

  void add(Draft& draft, const Delay& delay) {
    if (std::exchange(draft.after_pulse, false) && alternates_) draft.sign = -draft.sign;
    require_unit(false);
    draft.extend({index(Wait{span(delay)}), draft.sign}, span(delay), 1);
  }

  void add(Draft& draft, const Frame& frame) {
    if (alternates_) draft.sign = -draft.sign;
    draft.after_pulse = true;
    require_unit(frame.in_hz);
    Components along = frame.field;
    for (double& part : along) part = part == 0 ? 0 : part / size(frame.field);
    const Tilt tilt{span(frame.length), frame.field, frame.signal.value_or(along)};
    draft.extend({index(tilt), draft.sign}, tilt.length, 1);
  }

  Span span(const Delay& delay) const {
    return program_.uses_tau ? Span{delay.taus, delay.seconds} : Span{delay.seconds};
  }

  void require_unit(bool in_hz) {
    if (std::exchange(has_unit_, true) && program_.in_hz != in_hz) {
      refuse("sequence has frames in Hz, so it cannot also have delays or frames that are not");
    }
    program_.in_hz = in_hz;
  }

  void add(Draft& draft, const Group& group) {
    const std::uint32_t first = passage(group.steps, draft.after_pulse);
    draft.after_pulse = ends_with_pulse(group.steps).value_or(draft.after_pulse);
    const std::uint32_t later = passage(group.steps, draft.after_pulse);
    if (first != later) loop(draft, first, 1);
    loop(draft, later, first == later ? group.count : group.count - 1);
  }

  void loop(Draft& draft, std::uint32_t index, std::uint64_t passes) const {
    const Passage& body = program_.passages[index];
    const auto times = static_cast<double>(passes);
    draft.extend({index, draft.sign, passes}, body.length * times, body.unfolded * times);
    if (body.flips && passes % 2 == 1) draft.sign = -draft.sign;
  }

  std::uint32_t index(const Element& element) {
    const auto [entry, is_new] = elements_.emplace(element, program_.elements.size());
    if (is_new) program_.elements.push_back(element);
    if (const auto stretch = stretch_of(element)) {
      program_.most_field = std::max(program_.most_field, size(stretch->field));
      program_.most_signal = std::max(program_.most_signal, size(stretch->signal));
    }
    return entry->second;
  }

  Program& program_;
  bool alternates_;
  bool has_unit_ = false;
  std::map<Element, std::uint32_t> elements_;
  std::map<std::pair<const Sequence*, bool>, std::uint32_t> passages_;
};

double most_passes(const Sequence& steps) {
  double most = 1;
  for (const Step& step : steps) {
    if (const auto* group = std::get_if<Group>(&step)) {
      most = std::max(most, static_cast<double>(group->count) * most_passes(group->steps));
    }
  }
  return most;
}

// The signal's sign in the passage's first interval, or 0 if it has none.
int first_sign(const Program& program, const Passage& passage) {
  for (const Operation& operation : passage.operations) {
    const int inner = operation.passes != 0 ? first_sign(program, program.passages[operation.index])
                      : stretch_of(program.elements[operation.index]) ? 1
                                                                      : 0;
    if (inner != 0) return inner * operation.sign;
  }
  return 0;
}

// The cycle is compiled as if it followed itself, which leaves only its overall sign open.
void start_negative(Program& program) {
  const int sign = first_sign(program, program.cycle());
  if (sign == 0) {
    refuse("signal is ac, but the sequence has no delay for it to act in; add one, or use dc");
  }
  for (Operation& operation : program.passages.back().operations) operation.sign *= -sign;
}

void apply_signs(Program& program, const std::vector<int>& signs) {
  std::size_t intervals = 0;
  bool after_pulse = true;
  for (Operation& operation : program.passages.back().operations) {
    const Element& element = program.elements[operation.index];
    if (stretch_of(element)) {
      const bool alone = std::holds_alternative<Tilt>(element);
      if (std::exchange(after_pulse, alone) || alone) ++intervals;
      if (intervals <= signs.size()) operation.sign = signs[intervals - 1];
    } else if (!std::holds_alternative<ZRotation>(element)) {
      after_pulse = true;
    }
  }
  if (intervals != signs.size()) {
    refuse("signal.signs has {} signs, but it needs one for each of the sequence's {} intervals",
           signs.size(), intervals);
  }
}

void validate(const Signal& signal) {
  if (!signal.signs.empty() && signal.waveform != Waveform::kUnspecified) {
    refuse("signal has both a waveform and signs, but it can only have one of them");
  }
  for (std::size_t i = 0; i < signal.signs.size(); ++i) {
    if (signal.signs[i] < -1 || signal.signs[i] > 1) {
      refuse("signal.signs[{}] is {}, but it must be -1, 0 or 1", i, signal.signs[i]);
    }
  }
}

}  // namespace

std::optional<Tilt> stretch_of(const Element& element) {
  if (const auto* wait = std::get_if<Wait>(&element))
    return Tilt{wait->length, {0, 0, 1}, {0, 0, 1}};
  if (const auto* tilt = std::get_if<Tilt>(&element)) return *tilt;
  return std::nullopt;
}

std::size_t Program::operations() const {
  std::size_t count = 0;
  for (const Passage& passage : passages) count += passage.operations.size();
  return count;
}

Program compile(const Sequence& sequence, const Signal& signal, const Limits& limits) {
  validate(sequence, limits);
  validate(signal);
  Program program;
  program.most_passes = most_passes(sequence);
  if (program.most_passes > static_cast<double>(limits.repeats)) {
    refuse("sequence runs a group {:g} times, past the limit of {:g} repeats", program.most_passes,
           static_cast<double>(limits.repeats));
  }
  Sequence steps = normal_form(sequence);
  program.uses_tau = uses_tau(steps);
  if (!signal.signs.empty()) {
    if (unfolded_size(steps) > static_cast<double>(limits.unfolded_steps)) {
      refuse("signal.signs needs the sequence's {} steps unfolded, past the limit of {}",
             unfolded_size(steps), limits.unfolded_steps);
    }
    steps = unfolded(steps);
  }
  while (steps.size() == 1 && std::holds_alternative<Group>(steps[0])) {
    Group whole = std::get<Group>(std::move(steps[0]));
    program.cycles *= whole.count;
    steps = std::move(whole.steps);
  }
  const bool alternates = signal.waveform == Waveform::kAc;
  Compiler(program, alternates).passage(steps, ends_with_pulse(steps).value_or(false));
  if (alternates) start_negative(program);
  if (!signal.signs.empty()) apply_signs(program, signal.signs);
  return program;
}

}  // namespace baht
