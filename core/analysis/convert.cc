#include "baht/core/analysis/convert.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "baht/core/base/error.h"
#include "baht/core/base/overloaded.h"
#include "baht/core/base/stop.h"
#include "baht/core/compile/compiled_experiment.h"
#include "baht/core/formats/registry.h"
#include "baht/core/formats/round_off.h"
#include "baht/core/formats/tables/frame_pulses.h"
#include "baht/core/model/normal_form.h"

namespace baht {
namespace {
namespace conversion {

void refuse_all_but_timing(const Experiment& experiment) {
  using enum Parameter;
  for (const Parameter parameter : {kDetuning, kEpsilon, kAngleError, kFrequency, kLinewidth}) {
    if (!experiment.settings[parameter]) continue;
    refuse("{} is given, but a sequence's file does not hold it; leave it out",
           info(parameter).name);
  }
  if (experiment.signal.specified()) {
    refuse("signal is given, but a sequence's file does not hold it; leave it out");
  }
  if (!experiment.sweep.empty()) refuse("a file holds one sequence, so nothing can be swept");
}

/// Frames given directly as pulses, and any other sequence as it is.
Sequence with_pulses(const Sequence& steps, std::vector<std::string>& notes) {
  std::vector<Frame> frames;
  for (const Step& step : steps) {
    const auto* frame = std::get_if<Frame>(&step);
    if (frame == nullptr) return steps;
    const auto [x, y, z] = frame->field;
    if (frame->in_hz || frame->signal || frame->sign || std::abs(std::hypot(x, y, z) - 1) > 1e-12) {
      refuse(
          "frame {} cannot be made by pulses; that takes a field of length 1, with no unit and "
          "no signal or sign of its own",
          frames.size() + 1);
    }
    if (!frames.empty() && frames.back().field == frame->field && notes.empty()) {
      notes.emplace_back(
          "warning: Equal frames in a row became one interval, which changes an ac signal.");
    }
    frames.push_back(*frame);
  }
  notes.emplace_back("Each frame is reached by the smallest pulse, and the cycle is closed.");
  return pulses_for_frames(frames);
}

void refuse_unwritable(const Sequence& steps, bool channels_too) {
  for (const Step& step : steps) {
    if (const auto* group = std::get_if<Group>(&step))
      refuse_unwritable(group->steps, channels_too);
    if (std::holds_alternative<Unitary>(step) || std::holds_alternative<Frame>(step)) {
      refuse("sequence has a unitary or a frame among its steps, which no file holds; use pulses");
    }
    std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.channel; }) {
            if (!channels_too || kind.channel.empty()) return;
            refuse(
                "sequence drives the channel {}, which only notation can hold, and with no "
                "duration_s, tau_s, rabi_hz or spacing",
                quote(kind.channel));
          }
        },
        step);
  }
}

/// Steps may have been computed: from frames, from the columns of a table, or by joining delays.
void remove_round_off(Sequence& steps) {
  const auto mend = [](auto&... numbers) { ((numbers = without_round_off(numbers)), ...); };
  for (Step& step : steps) {
    poll_stop();
    std::visit(Overloaded{
                   [&](Pulse& pulse) { mend(pulse.angle_deg, pulse.phase_deg); },
                   [&](ZRotation& rotation) { mend(rotation.angle_deg); },
                   [&](Delay& delay) { mend(delay.taus, delay.seconds); },
                   [&](Segment& segment) {
                     mend(segment.length.taus, segment.length.seconds, segment.rabi_hz,
                          segment.phase_deg, segment.z_hz);
                   },
                   [](Group& group) { remove_round_off(group.steps); },
                   [](auto&) {},
               },
               step);
  }
}

/// Adds up delays in a row one by one, so that their round-off does not pile up.
void join_delays(Sequence& steps) {
  Delay* first = nullptr;
  for (Step& step : steps) {
    poll_stop();
    if (auto* group = std::get_if<Group>(&step)) join_delays(group->steps);
    auto* delay = std::get_if<Delay>(&step);
    if (delay == nullptr || first == nullptr) {
      first = delay;
      continue;
    }
    *first = {without_round_off(first->taus + delay->taus),
              without_round_off(first->seconds + delay->seconds)};
    *delay = {};
  }
}

/// Reads a compiled program back as steps with every time in seconds.
struct TimedStepWriter {
  const Program& program;
  const Point& point;
  std::uint64_t most_steps;
  /// The size of the terms from which tau came.
  double tau_size_s;
  std::uint64_t written = 0;
  bool lost_interval = false;

  double seconds_of(const Duration& span) const {
    const double seconds = point.seconds(span);
    const double size = std::abs(span.units) * tau_size_s + std::abs(span.seconds) +
                        std::abs(span.turns / point[Parameter::kRabi]);
    // A delay that lasts at all is an interval of an ac signal.
    const double meant = without_round_off(seconds, size);
    return meant > 0 ? meant : seconds;
  }

  Step step_of(const Element& element) {
    if (const auto* turn = std::get_if<Rotation>(&element)) {
      return turn->z_deg != 0 ? Step(ZRotation{turn->z_deg})
                              : Pulse{turn->angle_deg, turn->phase_deg};
    }
    const Evolution evolution = evolution_of(element).value();
    const Delay length{.seconds = seconds_of(evolution.length)};
    if (std::holds_alternative<Wait>(element)) {
      lost_interval |= length.seconds == 0;
      return length;
    }
    const Rotation& turn = evolution.turn;
    return Segment{
        length, turn.angle_deg != 0 ? point[Parameter::kRabi] : evolution.rabi_hz,
        turn.angle_deg < 0 ? without_round_off(turn.phase_deg + 180, 180) : turn.phase_deg,
        evolution.z_hz};
  }

  Sequence steps_of(const LoopBody& passage) {
    Sequence steps;
    for (const Operation& operation : passage.operations) {
      poll_stop();
      if (++written > most_steps) {
        refuse("sequence is past the limit of {} steps once it is timed; nest less", most_steps);
      }
      steps.push_back(operation.passes == 0
                          ? step_of(program.elements[operation.index])
                          : Group{steps_of(program.passages[operation.index]), operation.passes});
    }
    return steps;
  }
};

Sequence timed(Experiment experiment, const Limits& limits, std::vector<std::string>& notes) {
  join_delays(experiment.sequence);
  const CompiledExperiment compiled(experiment, limits);
  notes.insert(notes.end(), compiled.notes().begin(), compiled.notes().end());
  const Point& point = compiled.corners().front();
  if (point.duration_s() == 0) refuse("the duration is 0; a file needs delays that last");
  const Program& program = compiled.program();
  // A tau that was not given is what the pulses leave of the duration.
  const double units = program.cycle().length.units * static_cast<double>(point.cycles(program));
  const bool derived = experiment.settings[Parameter::kDuration] && units > 0;
  TimedStepWriter writer{program, point, limits.steps,
                         point[Parameter::kTau] + (derived ? point.duration_s() / units : 0)};
  const Group all{writer.steps_of(program.cycle()), point.cycles(program)};
  if (writer.lost_interval) {
    notes.emplace_back(
        "warning: A delay shrank to 0 and was left out, which changes an ac signal.");
  }
  Sequence steps = normal_form({all});
  remove_round_off(steps);
  return steps;
}

/// The registry's name for each FileFormat.
constexpr std::array<std::string_view, 3> kFormatNames = {"notation", "Open Controls", "OpenQASM"};

std::vector<std::string> lines_of(Experiment experiment, const SequenceFormat& format,
                                  const Limits& limits, std::vector<std::string>& notes) {
  using enum Parameter;
  const Settings& settings = experiment.settings;
  if (format.write.ideal_pulses_only && settings[kRabi]) {
    refuse("rabi_hz is given, but the gates of {} have no width; leave it out", format.name);
  }
  experiment.sequence = with_pulses(experiment.sequence, notes);
  const bool as_written = format.write.symbolic && !settings[kDuration] && !settings[kTau] &&
                          !settings[kRabi] && experiment.spacing == Spacing::kUnspecified;
  refuse_unwritable(experiment.sequence, !as_written);
  if (as_written) {
    const double repeats = Grid(settings, {}, limits).bounds(kRepeats).first;
    Sequence steps = std::move(experiment.sequence);
    if (repeats > 1) steps = {Group{std::move(steps), static_cast<std::uint64_t>(repeats)}};
    validate(steps, limits);
    remove_round_off(steps);
    return format.write.lines(steps);
  }
  const Sequence steps = timed(std::move(experiment), limits, notes);
  if (format.write.symbolic) return format.write.lines(steps);
  if (unfolded_size(steps) > static_cast<double>(limits.unfolded_steps)) {
    refuse("sequence unfolds to {} steps, past the limit of {}; only notation keeps repeats folded",
           unfolded_size(steps), limits.unfolded_steps);
  }
  return format.write.lines(unfolded(steps));
}

}  // namespace conversion
}  // namespace

Job convert(const Experiment& experiment, FileFormat format, const Limits& limits) {
  conversion::refuse_all_but_timing(experiment);
  validate(experiment.sequence, limits);
  const SequenceFormat& written =
      writable_format_named(conversion::kFormatNames.at(static_cast<std::size_t>(format)));
  Job job;
  const auto lines = std::make_shared<const std::vector<std::string>>(
      conversion::lines_of(experiment, written, limits, job.notes));
  job.columns = {{.name = "text", .kind = ColumnKind::kText}};
  job.points = lines->size();
  job.dimensions = {{.name = "text", .size = job.points}};
  job.seconds_per_point = 1e-7;
  job.held_bytes = 160 * static_cast<double>(job.points);
  job.fill = [lines](Block& block) {
    for (std::size_t row = 0; row < block.points; ++row) {
      block.set_text(0, row, (*lines)[block.first_point + row]);
    }
  };
  return job;
}

}  // namespace baht
