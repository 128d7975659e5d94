#include "baht/core/analysis/frames.h"

#include <algorithm>
#include <cmath>

#include "baht/core/analysis/closure.h"
#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"
#include "baht/core/compile/control_rotation.h"
#include "baht/core/formats/notation/step_word.h"
#include "baht/core/model/normal_form.h"
#include "baht/core/run/sweep.h"

namespace baht {
namespace {

using enum Parameter;

enum FrameOutput : std::size_t { kFrame, kPulses, kStart, kLength, kAxis, kX, kOptional = 9 };

/// The columns that only some sequences need, in their order.
struct OptionalColumns {
  bool pulses_time = false;
  bool signal = false;
};

struct FrameRow {
  /// The elements that come before the frame.
  std::vector<std::uint32_t> pulses;
  Duration length;
  Components field{0, 0, 1};
  Components signal{0, 0, 1};
  int sign = 0;
};

std::vector<FrameRow> list_frames(const Program& program, std::uint64_t cycles) {
  std::vector<FrameRow> lines;
  std::vector<std::uint32_t> pulses;
  bool may_extend = false;
  const auto visit = [&](std::uint32_t index, int sign) {
    poll_stop();
    const Element& element = program.elements[index];
    const auto evolution = evolution_of(element);
    const bool is_wait = std::holds_alternative<Wait>(element);
    if (!is_wait && !(evolution && evolution->is_frame)) {
      pulses.push_back(index);
    } else if (is_wait && may_extend && lines.back().sign == sign) {
      lines.back().length = lines.back().length + evolution->length;
    } else {
      lines.push_back({std::exchange(pulses, {}), evolution->length, evolution->field,
                       evolution->signal, sign});
    }
    may_extend = is_wait;
  };
  for (std::uint64_t cycle = 0; cycle < cycles; ++cycle) unfold_cycle(program, cycle, visit);
  if (!pulses.empty()) lines.push_back({pulses});
  return lines;
}

std::uint32_t channel_of(const Element& element) {
  const auto* turn = std::get_if<Rotation>(&element);
  return turn != nullptr ? turn->channel : evolution_of(element).value_or(Evolution{}).turn.channel;
}

std::string word_of(const Element& element, const System& system) {
  if (std::holds_alternative<Gate>(element)) return "unitary";
  const std::string channel =
      channel_of(element) == 0 ? "" : system.channels[channel_of(element) - 1].name;
  const auto* evolution = std::get_if<Evolution>(&element);
  const Rotation& turn = evolution != nullptr ? evolution->turn : std::get<Rotation>(element);
  if (evolution != nullptr && turn.angle_deg == 0) {
    return to_word(Segment{{evolution->length.units, evolution->length.seconds},
                           evolution->rabi_hz,
                           turn.phase_deg,
                           evolution->z_hz,
                           channel});
  }
  return turn.z_deg != 0 ? to_word(ZRotation{turn.z_deg, channel})
                         : to_word(Pulse{turn.angle_deg, turn.phase_deg, channel});
}

// A frame is a vector only while the driven spins all turn alike.
void require_rotations(const CompiledExperiment& compiled) {
  const System& system = compiled.system();
  if (dimension(system) > 2 && !compiled.program().unitaries.empty()) {
    refuse("sequence has a unitary, so its frames are not vectors; use magnus with products");
  }
  for (const Element& element : compiled.program().elements) {
    if (channel_of(element) == 0) continue;
    const Channel& channel = system.channels[channel_of(element) - 1];
    if (std::ranges::any_of(channel.spins, [&](std::size_t spin) {
          return system.spins[spin].driven.value_or(true);
        })) {
      refuse(
          "channel {} turns only part of the driven spins, so the frames are not vectors; use "
          "magnus with products",
          quote(channel.name));
    }
  }
}

std::string axis_name(const Vector& axis) {
  Eigen::Index k = 0;
  const double along = axis.cwiseAbs().maxCoeff(&k);
  if (axis.lpNorm<1>() - along >= 1e-12 * along) return "";
  return {axis[k] > 0 ? '+' : '-', "xyz"[k]};
}

void write_frames(const CompiledExperiment& compiled, const std::vector<FrameRow>& lines,
                  const Point& point, OptionalColumns extras, const Rows& rows) {
  const Program& program = compiled.program();
  RotationMatrix control = RotationMatrix::Identity();
  long double start = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (rows.stop().stop_requested()) throw Stopped();
    const FrameRow& line = lines[i];
    std::string words;
    double pulses_s = 0;
    for (const std::uint32_t index : line.pulses) {
      if (rows.stop().stop_requested()) throw Stopped();
      const Element& element = program.elements[index];
      words += (words.empty() ? "" : " ") + word_of(element, compiled.system());
      if (const auto evolution = evolution_of(element))
        pulses_s += point.seconds(evolution->length);
      if (channel_of(element) == 0) control = control_rotation(program, element, point) * control;
    }
    const auto toggled = [&](const Components& vector) -> Vector {
      return (control.transpose() * widened(vector)).cast<double>();
    };
    const Vector axis = toggled(line.field);
    const Rows row = rows.from(i);
    start += pulses_s;
    row.set(kFrame, {static_cast<double>(i + 1)});
    row.set_text(kPulses, words);
    row.set(kStart, {static_cast<double>(start), point.seconds(line.length)});
    row.set_text(kAxis, axis_name(axis));
    row.set(kX, {axis.x(), axis.y(), axis.z(), 1.0 * line.sign});
    if (extras.pulses_time) row.set(kOptional, {pulses_s});
    if (extras.signal) {
      const Vector signal = toggled(line.signal);
      row.set(kOptional + (extras.pulses_time ? 1 : 0), {signal.x(), signal.y(), signal.z()});
    }
    start += point.seconds(line.length);
  }
}

OptionalColumns extras_of(const Program& program) {
  OptionalColumns extras;
  for (const Element& element : program.elements) {
    const auto* evolution = std::get_if<Evolution>(&element);
    if (evolution == nullptr) continue;
    extras.pulses_time |= !evolution->is_frame && evolution->length != Duration{};
    extras.signal |= evolution->signal != signal_of(Frame{evolution->field});
  }
  return extras;
}

bool gives_time(const Experiment& experiment) {
  return gives(experiment, kDuration) || gives(experiment, kTau);
}

// A compiled experiment whose tau stands for 1, if the sequence is timed in tau alone and no time
// is given.
std::shared_ptr<const CompiledExperiment> compiled_in_taus(Experiment experiment,
                                                           const Limits& limits) {
  validate(experiment.sequence, limits);
  if (gives_time(experiment) || !uses_tau(experiment.sequence) ||
      experiment.spacing == Spacing::kCentre)
    return nullptr;
  // Too short a tau for any detuning to pass the limit on phase.
  experiment.settings[kTau] = 0x1p-90;
  auto compiled = std::make_shared<const CompiledExperiment>(experiment, limits);
  return compiled->scales_with_duration() ? compiled : nullptr;
}

}  // namespace

Job frames(const Experiment& experiment, const Limits& limits) {
  auto compiled = compiled_in_taus(experiment, limits);
  const bool in_taus = compiled != nullptr;
  if (!in_taus) compiled = std::make_shared<const CompiledExperiment>(experiment, limits);
  refuse_if_given(compiled->grid(), kEpsilon, "frames");
  if (compiled->grid().swept(kRepeats)) {
    refuse("repeats is swept, but that would change the number of frames; give one value");
  }
  require_rotations(*compiled);
  const Program& program = compiled->program();
  const std::uint64_t cycles = compiled->corners().front().cycles(program);
  const double steps = static_cast<double>(cycles) * program.cycle().unfolded;
  if (steps > static_cast<double>(limits.unfolded_steps)) {
    refuse("sequence unfolds to {} steps with its repeats, past the limit of {} for frames", steps,
           limits.unfolded_steps);
  }
  const auto lines = std::make_shared<const std::vector<FrameRow>>(list_frames(program, cycles));
  const OptionalColumns extras = extras_of(program);
  const auto compute = [compiled, lines, in_taus, extras](Point point, const Rows& rows) {
    if (in_taus) point[kTau] = 1;
    write_frames(*compiled, *lines, point, extras, rows);
  };
  const auto time = [&](const std::string& name) {
    return in_taus ? ColumnInfo{name + "_taus"} : ColumnInfo{name + "_s", "s"};
  };
  const auto component = [&](const std::string& name) {
    return program.in_hz ? ColumnInfo{name + "_hz", "Hz"} : ColumnInfo{name};
  };
  Analysis analysis{.columns = {{"frame", "", ColumnKind::kInteger},
                                {"pulses", "", ColumnKind::kText},
                                time("start"),
                                time("length"),
                                {"axis", "", ColumnKind::kText},
                                component("x"),
                                component("y"),
                                component("z"),
                                {"sign", "", ColumnKind::kInteger}},
                    .inner = Dimension{"frame", lines->size()},
                    .workload = {.seconds_per_point = 5e-7 * steps, .held_bytes = 200 * steps},
                    .timed = false,
                    .compute = each_point(lines->size(), compute)};
  if (extras.pulses_time) analysis.columns.push_back(time("pulses"));
  if (extras.signal) {
    analysis.columns.insert(analysis.columns.end(), {{"signal_x"}, {"signal_y"}, {"signal_z"}});
  }
  Job job = sweep(compiled, with_closure_note(compiled, std::move(analysis), !in_taus));
  if (compiled->grid().given(kDetuning))
    job.notes.emplace_back("Frames do not depend on the detuning.");
  return job;
}

}  // namespace baht
