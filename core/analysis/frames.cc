#include "baht/core/analysis/frames.h"

#include <algorithm>
#include <cmath>

#include "baht/core/analysis/closure.h"
#include "baht/core/analysis/sweep.h"
#include "baht/core/formats/step_word.h"
#include "baht/core/model/error.h"
#include "baht/core/model/normal_form.h"
#include "baht/core/model/stop.h"
#include "baht/core/su2/rotation.h"

namespace baht {
namespace {

using enum Parameter;

enum FrameOutput : std::size_t { kFrame, kPulses, kStart, kLength, kAxis, kX, kOptional = 9 };

/// The columns that only some sequences need, in their order.
struct Extras {
  bool pulses_time = false;
  bool signal = false;
};

struct Line {
  /// The elements that come before the frame.
  std::vector<std::uint32_t> pulses;
  Span length;
  Components field{0, 0, 1};
  Components signal{0, 0, 1};
  int sign = 0;
};

std::vector<Line> list_frames(const Program& program, std::uint64_t cycles) {
  std::vector<Line> lines;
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
  const auto* turn = std::get_if<Turn>(&element);
  return turn != nullptr ? turn->channel : evolution_of(element).value_or(Evolution{}).turn.channel;
}

std::string word_of(const Element& element, const System& system) {
  if (std::holds_alternative<Gate>(element)) return "unitary";
  const std::string channel =
      channel_of(element) == 0 ? "" : system.channels[channel_of(element) - 1].name;
  const auto* evolution = std::get_if<Evolution>(&element);
  const Turn& turn = evolution != nullptr ? evolution->turn : std::get<Turn>(element);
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
void require_rotations(const Setup& setup) {
  const System& system = setup.system();
  if (dimension(system) > 2 && !setup.program().unitaries.empty()) {
    refuse("sequence has a unitary, so its frames are not vectors; use magnus with products");
  }
  for (const Element& element : setup.program().elements) {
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

std::string axis_name(const su2::Vector& axis) {
  Eigen::Index k = 0;
  const double along = axis.cwiseAbs().maxCoeff(&k);
  if (axis.lpNorm<1>() - along >= 1e-12 * along) return "";
  return {axis[k] > 0 ? '+' : '-', "xyz"[k]};
}

void write_frames(const Setup& setup, const std::vector<Line>& lines, const Point& point,
                  Extras extras, const Rows& rows) {
  const Program& program = setup.program();
  su2::Rotation control = su2::Rotation::Identity();
  long double start = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (rows.stop().stop_requested()) throw Stopped();
    const Line& line = lines[i];
    std::string words;
    double pulses_s = 0;
    for (const std::uint32_t index : line.pulses) {
      if (rows.stop().stop_requested()) throw Stopped();
      const Element& element = program.elements[index];
      words += (words.empty() ? "" : " ") + word_of(element, setup.system());
      if (const auto evolution = evolution_of(element))
        pulses_s += point.seconds(evolution->length);
      if (channel_of(element) == 0)
        control = su2::control_rotation(program, element, point) * control;
    }
    const auto toggled = [&](const Components& vector) -> su2::Vector {
      return (control.transpose() * su2::widened(vector)).cast<double>();
    };
    const su2::Vector axis = toggled(line.field);
    const Rows row = rows.from(i);
    start += pulses_s;
    row.set(kFrame, {static_cast<double>(i + 1)});
    row.set_text(kPulses, words);
    row.set(kStart, {static_cast<double>(start), point.seconds(line.length)});
    row.set_text(kAxis, axis_name(axis));
    row.set(kX, {axis.x(), axis.y(), axis.z(), 1.0 * line.sign});
    if (extras.pulses_time) row.set(kOptional, {pulses_s});
    if (extras.signal) {
      const su2::Vector signal = toggled(line.signal);
      row.set(kOptional + (extras.pulses_time ? 1 : 0), {signal.x(), signal.y(), signal.z()});
    }
    start += point.seconds(line.length);
  }
}

Extras extras_of(const Program& program) {
  Extras extras;
  for (const Element& element : program.elements) {
    const auto* evolution = std::get_if<Evolution>(&element);
    if (evolution == nullptr) continue;
    extras.pulses_time |= !evolution->is_frame && evolution->length != Span{};
    extras.signal |= evolution->signal != signal_of(Frame{evolution->field});
  }
  return extras;
}

bool gives_time(const Experiment& experiment) {
  return experiment.settings[kDuration] || experiment.settings[kTau] ||
         std::any_of(experiment.sweep.begin(), experiment.sweep.end(), [](const Axis& axis) {
           return axis.parameter == kDuration || axis.parameter == kTau;
         });
}

// A setup whose tau stands for 1, if the sequence is timed in tau alone and no time is given.
std::shared_ptr<const Setup> setup_in_taus(Experiment experiment, const Limits& limits) {
  validate(experiment.sequence, limits);
  if (gives_time(experiment) || !uses_tau(experiment.sequence) ||
      experiment.spacing == Spacing::kCentre)
    return nullptr;
  // Too short a tau for any detuning to pass the limit on phase.
  experiment.settings[kTau] = 0x1p-90;
  auto setup = std::make_shared<const Setup>(experiment, limits);
  return setup->scales_with_duration() ? setup : nullptr;
}

}  // namespace

Job frames(const Experiment& experiment, const Limits& limits) {
  auto setup = setup_in_taus(experiment, limits);
  const bool in_taus = setup != nullptr;
  if (!in_taus) setup = std::make_shared<const Setup>(experiment, limits);
  refuse_if_given(setup->grid(), kEpsilon, "frames");
  if (setup->grid().swept(kRepeats)) {
    refuse("repeats is swept, but that would change the number of frames; give one value");
  }
  require_rotations(*setup);
  const Program& program = setup->program();
  const std::uint64_t cycles = setup->corners().front().cycles(program);
  const double steps = static_cast<double>(cycles) * program.cycle().unfolded;
  if (steps > static_cast<double>(limits.unfolded_steps)) {
    refuse("sequence unfolds to {} steps with its repeats, past the limit of {} for frames", steps,
           limits.unfolded_steps);
  }
  const auto lines = std::make_shared<const std::vector<Line>>(list_frames(program, cycles));
  const Extras extras = extras_of(program);
  const auto compute = [setup, lines, in_taus, extras](Point point, const Rows& rows) {
    if (in_taus) point[kTau] = 1;
    write_frames(*setup, *lines, point, extras, rows);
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
                    .seconds_per_point = 5e-7 * steps,
                    .held_bytes = 200 * steps,
                    .timed = false,
                    .compute = each_point(lines->size(), compute)};
  if (extras.pulses_time) analysis.columns.push_back(time("pulses"));
  if (extras.signal) {
    analysis.columns.insert(analysis.columns.end(), {{"signal_x"}, {"signal_y"}, {"signal_z"}});
  }
  Job job = sweep(setup, with_closure_note(setup, std::move(analysis), !in_taus));
  if (setup->grid().given(kDetuning))
    job.notes.emplace_back("Frames do not depend on the detuning.");
  return job;
}

}  // namespace baht
