#include "baht/core/compile/compile.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/compile/signs.h"
#include "baht/core/compile/spacing.h"
#include "baht/core/model/normal_form.h"

namespace baht {
namespace {

double size(const Components& vector) { return std::hypot(vector[0], vector[1], vector[2]); }

// What surrounds one pass of a list of steps. The widths are 0 unless delays run centre to centre.
struct Context {
  bool after_pulse = false;
  Duration width_before, width_after;
  bool operator==(const Context&) const = default;
  auto operator<=>(const Context&) const = default;
};

template <class Kind>
using Indices = std::map<Kind, std::uint32_t>;

class Compiler {
 public:
  Compiler(Program& program, Waveform waveform, Spacing spacing, const Drives& drives,
           std::size_t dimension, const Limits& limits)
      : program_(program),
        drives_(drives),
        widths_(drives),
        dimension_(dimension),
        most_operations_(4 * limits.steps + limits.unfolded_steps),
        alternates_(waveform == Waveform::kAc),
        centred_(spacing == Spacing::kCentre) {}

  void cycle(const Sequence& steps) {
    const Edges ends = program_.ends == Ends::kCycle ? edges(steps) : Edges{};
    passage(steps, {ends_with_pulse(steps).value_or(false), ends.trailing, ends.leading});
  }

 private:
  struct Draft {
    LoopBody passage;
    Context context;
    int sign = 1;
    // A million delays must still add up to the last digit.
    std::array<long double, 3> length{};

    void extend(const Operation& operation, double elements) {
      passage.operations.push_back(operation);
      passage.unfolded += elements;
    }

    void lengthen(const Duration& span) {
      length = {length[0] + span.units, length[1] + span.seconds, length[2] + span.turns};
    }
  };

  // A group's first and last passes can differ from the others in what surrounds them, so a list of
  // steps is compiled once for each context.
  std::uint32_t passage(const Sequence& steps, Context context) {
    context.after_pulse &= alternates_;
    const std::pair key(&steps, context);
    if (const auto found = passages_.find(key); found != passages_.end()) return found->second;
    operations_ += steps.size();
    if (operations_ > most_operations_) {
      refuse(
          "sequence has so many steps in nested groups that they pass the limit of {}; nest less",
          most_operations_);
    }
    std::vector<Duration> widths_after(centred_ ? steps.size() : 0, context.width_after);
    for (std::size_t i = widths_after.size(); i-- > 1;) {
      const Edges next = widths_.of(steps[i]);
      widths_after[i - 1] = next.has_delay ? next.leading : next.leading + widths_after[i];
    }
    Draft draft{.context = context};
    draft.passage.operations.reserve(steps.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      poll_stop();
      if (centred_) draft.context.width_after = widths_after[i];
      std::visit([&](const auto& kind) { add(draft, kind); }, steps[i]);
      if (!centred_) continue;
      const Edges done = widths_.of(steps[i]);
      draft.context.width_before =
          done.has_delay ? done.trailing : draft.context.width_before + done.trailing;
    }
    draft.passage.flips = draft.sign < 0;
    const auto [units, seconds, turns] = draft.length;
    draft.passage.length = {static_cast<double>(units), static_cast<double>(seconds),
                            static_cast<double>(turns)};
    program_.passages.push_back(std::move(draft.passage));
    return passages_[key] = static_cast<std::uint32_t>(program_.passages.size() - 1);
  }

  Edges edges(const Sequence& steps) { return centred_ ? widths_.of(steps) : Edges{}; }

  void add_pulse(Draft& draft, const Element& element) {
    add_element(draft, element, alternates_ ? 0 : 1);
    draft.context.after_pulse = true;
  }

  template <class Kind>
  void add_interval(Draft& draft, const Kind& element, bool in_hz) {
    if (std::exchange(has_unit_, true) && program_.in_hz != in_hz) {
      refuse("sequence has frames in Hz, so it cannot also have delays or frames that are not");
    }
    program_.in_hz = in_hz;
    if (std::exchange(draft.context.after_pulse, false) && alternates_) draft.sign = -draft.sign;
    add_element(draft, element, draft.sign);
  }

  void add(Draft& draft, const Pulse& pulse) { add_pulse(draft, drives_.element(pulse)); }
  void add(Draft& draft, const ZRotation& rotation) {
    add_element(draft, drives_.element(rotation), 1);
  }

  void add(Draft& draft, const Segment& segment) {
    if (segment.rabi_hz != 0) return add_pulse(draft, drives_.element(segment));
    add_interval(draft, drives_.element(segment), false);
  }

  void add(Draft& draft, const Unitary& unitary) {
    const std::size_t side = checked_side(unitary.matrix, "unitary");
    if (side != dimension_)
      refuse("unitary is {0} by {0}, but the system's dimension is {1}", side, dimension_);
    const auto [entry, is_new] = gates_.emplace(&unitary, program_.unitaries.size());
    if (is_new) program_.unitaries.push_back(unitary.matrix);
    add_pulse(draft, Gate{entry->second});
  }

  void add(Draft& draft, const Delay& delay) {
    add_interval(
        draft, Wait{span(delay) + (draft.context.width_before + draft.context.width_after) * -0.5},
        false);
  }

  void add(Draft& draft, const Frame& frame) {
    program_.has_frames = true;
    draft.context.after_pulse = true;
    add_interval(draft,
                 Evolution{.length = span(frame.length),
                           .field = frame.field,
                           .signal = signal_of(frame),
                           .is_frame = true},
                 frame.in_hz);
    draft.context.after_pulse = true;
  }

  void add(Draft& draft, const Group& group) {
    const Edges ends = edges(group.steps);
    const Context outer = draft.context;
    const bool after_pulse = ends_with_pulse(group.steps).value_or(outer.after_pulse);
    const auto pass = [&](bool first, bool last) {
      const bool after = first ? outer.after_pulse : after_pulse;
      if (!ends.has_delay) return passage(group.steps, {after});
      return passage(group.steps, {after, first ? outer.width_before : ends.trailing,
                                   last ? outer.width_after : ends.leading});
    };
    std::vector<std::pair<std::uint32_t, std::uint64_t>> loops = {{pass(true, false), 1}};
    for (const bool last : {false, true}) {
      if (!last && group.count == 2) continue;
      const std::uint32_t index = pass(false, last);
      if (index != loops.back().first) loops.emplace_back(index, 0);
      loops.back().second += last ? 1 : group.count - 2;
    }
    for (const auto& [index, passes] : loops) {
      const LoopBody& body = program_.passages[index];
      const auto times = static_cast<double>(passes);
      draft.extend({index, draft.sign, passes}, body.unfolded * times);
      draft.lengthen(body.length * times);
      if (body.flips && passes % 2 == 1) draft.sign = -draft.sign;
    }
    draft.context.after_pulse = after_pulse;
  }

  Duration span(const Delay& delay) const {
    return program_.uses_tau ? Duration{delay.taus, delay.seconds} : Duration{delay.seconds};
  }

  void add_element(Draft& draft, const Element& element, int sign) {
    std::visit([&](const auto& kind) { add_element(draft, kind, sign); }, element);
  }

  template <class Kind>
  void add_element(Draft& draft, const Kind& element, int sign) {
    const auto [entry, is_new] =
        std::get<Indices<Kind>>(elements_).try_emplace(element, program_.elements.size());
    if (is_new) add_distinct(element);
    draft.extend({entry->second, sign}, 1);
    if constexpr (requires { element.length; }) draft.lengthen(element.length);
  }

  void add_distinct(const Element& element) {
    program_.elements.push_back(element);
    const auto evolution = evolution_of(element);
    if (!evolution) return;
    program_.most_field = std::max(program_.most_field, size(evolution->field));
    program_.most_signal = std::max(program_.most_signal, size(evolution->signal));
    // A segment's angle grows with its length, so it does not merely stretch.
    program_.all_in_units &= evolution->length.seconds == 0 && evolution->length.turns == 0 &&
                             evolution->rabi_hz == 0 && evolution->z_hz == 0;
  }

  Program& program_;
  const Drives& drives_;
  EdgeWidths widths_;
  std::size_t dimension_;
  std::uint64_t most_operations_;
  bool alternates_;
  bool centred_;
  bool has_unit_ = false;
  std::uint64_t operations_ = 0;
  // A map for each kind, whose keys compare far quicker than whole elements do.
  std::tuple<Indices<Rotation>, Indices<Gate>, Indices<Wait>, Indices<Evolution>> elements_;
  std::map<const Unitary*, std::uint32_t> gates_;
  std::map<std::pair<const Sequence*, Context>, std::uint32_t> passages_;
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

}  // namespace

Program compile(const Experiment& experiment, const Drives& drives, std::size_t dimension,
                const Limits& limits) {
  validate(experiment.sequence, limits);
  validate(experiment.signal);
  const Signal signal = with_signs_of_frames(experiment.signal, experiment.sequence);
  Program program;
  program.most_passes = most_passes(experiment.sequence);
  if (program.most_passes > static_cast<double>(limits.repeats)) {
    refuse("sequence runs a group {} times, past the limit of {} repeats", program.most_passes,
           limits.repeats);
  }
  Sequence steps = normal_form(experiment.sequence);
  program.uses_tau = uses_tau(steps);
  if (!signal.signs.empty()) {
    if (unfolded_size(steps) > static_cast<double>(limits.unfolded_steps)) {
      refuse("signal.signs needs the sequence unfolded to {} steps, past the limit of {}",
             unfolded_size(steps), limits.unfolded_steps);
    }
    steps = normal_form(unfolded(steps));
  }
  program.ends = ends_of(experiment, steps, drives);
  // A shot's first and last passes differ from the others, so it is no row of equal cycles.
  while (program.ends != Ends::kShot && steps.size() == 1 &&
         std::holds_alternative<Group>(steps[0])) {
    Group whole = std::get<Group>(std::move(steps[0]));
    program.cycles *= whole.count;
    steps = std::move(whole.steps);
  }
  Compiler(program, signal.waveform, experiment.spacing, drives, dimension, limits).cycle(steps);
  if (signal.waveform == Waveform::kAc) start_negative(program);
  if (!signal.signs.empty()) apply_signs(program, signal.signs);
  return program;
}

FlatProgram compile_flat(const Experiment& experiment) {
  const System system;
  Settings settings;
  // Widths are counted in turns, so any Rabi frequency will do.
  settings[Parameter::kRabi] = 1;
  const Program program = compile(experiment, Drives(system, Grid(settings, {}, {}), false), 2, {});
  FlatProgram flat;
  unfold(program, program.cycle(), 1, [&](std::uint32_t element, int sign) {
    flat.elements.push_back(program.elements[element]);
    flat.signs.push_back(sign);
  });
  return flat;
}

}  // namespace baht
