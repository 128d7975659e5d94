#include "baht/core/analysis/frames.h"

#include <algorithm>
#include <cmath>

#include "baht/core/analysis/sweep.h"
#include "baht/core/formats/step_word.h"
#include "baht/core/model/error.h"
#include "baht/core/model/normal_form.h"
#include "baht/core/model/overloaded.h"
#include "baht/core/su2/rotation.h"

namespace baht {
namespace {

using enum Parameter;

enum Output : std::size_t { kFrame, kPulses, kStart, kLength, kAxis, kX };

struct Line {
  std::string pulses;
  Span length;
  su2::Vector axis;
  int sign = 0;
};

std::vector<Line> list_frames(const Program& program, std::uint64_t cycles) {
  std::vector<Line> frames;
  su2::Rotation control = su2::Rotation::Identity();
  std::string pulses;
  bool after_tilt = false;
  const auto open_frame = [&](int sign, const Components& field = {0, 0, 1}) {
    frames.push_back({std::exchange(pulses, {}),
                      {},
                      (control.transpose() * su2::widened(field)).cast<double>(),
                      sign});
  };
  const auto visit = [&](std::uint32_t index, int sign) {
    const Element& element = program.elements[index];
    std::visit(Overloaded{[&](const Wait& wait) {
                            if (std::exchange(after_tilt, false) || frames.empty() ||
                                !pulses.empty() || frames.back().sign != sign) {
                              open_frame(sign);
                            }
                            frames.back().length = frames.back().length + wait.length;
                          },
                          [&](const Tilt& tilt) {
                            open_frame(sign, tilt.field);
                            frames.back().length = tilt.length;
                            after_tilt = true;
                          },
                          [&](const auto& rotation) {
                            pulses += (pulses.empty() ? "" : " ") + to_word(rotation);
                            control = su2::control_rotation(element) * control;
                          }},
               element);
  };
  for (std::uint64_t cycle = 0; cycle < cycles; ++cycle) {
    unfold(program, program.cycle(), program.cycle().flips && cycle % 2 == 1 ? -1 : 1, visit);
  }
  if (!pulses.empty()) open_frame(0);
  return frames;
}

std::string axis_name(const su2::Vector& axis) {
  Eigen::Index k = 0;
  const double along = axis.cwiseAbs().maxCoeff(&k);
  if (axis.lpNorm<1>() - along >= 1e-12 * along) return "";
  return {axis[k] > 0 ? '+' : '-', "xyz"[k]};
}

bool gives_time(const Experiment& experiment) {
  return experiment.settings[kDuration] || experiment.settings[kTau] ||
         std::any_of(experiment.sweep.begin(), experiment.sweep.end(), [](const Axis& axis) {
           return axis.parameter == kDuration || axis.parameter == kTau;
         });
}

// The setup with tau = 1, if the sequence is timed in tau alone and no time is given.
std::shared_ptr<const Setup> setup_in_taus(Experiment experiment, const Limits& limits) {
  validate(experiment.sequence, limits);
  if (gives_time(experiment) || !uses_tau(experiment.sequence)) return nullptr;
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
  const Program& program = setup->program();
  const std::uint64_t cycles = setup->corners().front().cycles(program);
  const double steps = static_cast<double>(cycles) * program.cycle().unfolded;
  if (steps > static_cast<double>(limits.unfolded_steps)) {
    refuse("sequence unfolds to {} steps with its repeats, past the limit of {} for frames", steps,
           limits.unfolded_steps);
  }
  const auto list = std::make_shared<const std::vector<Line>>(list_frames(program, cycles));
  const auto compute = [list, in_taus](Point point, const Rows& rows) {
    if (in_taus) point[kTau] = 1;
    long double start = 0;
    for (std::size_t i = 0; i < list->size(); ++i) {
      const Line& frame = (*list)[i];
      const Rows row = rows.from(i);
      const double length = point.seconds(frame.length);
      row.set(kFrame, {static_cast<double>(i + 1)});
      row.set_text(kPulses, frame.pulses);
      row.set(kStart, {static_cast<double>(start), length});
      row.set_text(kAxis, axis_name(frame.axis));
      row.set(kX, {frame.axis.x(), frame.axis.y(), frame.axis.z(), 1.0 * frame.sign});
      start += length;
    }
  };
  const std::string suffix = in_taus ? "_taus" : "_s";
  const std::string unit = in_taus ? "" : "s";
  const auto component = [&](const std::string& name) {
    return program.in_hz ? ColumnInfo{name + "_hz", "Hz"} : ColumnInfo{name};
  };
  Job job = sweep(setup, {.columns = {{"frame", "", ColumnKind::kInteger},
                                      {"pulses", "", ColumnKind::kText},
                                      {"start" + suffix, unit},
                                      {"length" + suffix, unit},
                                      {"axis", "", ColumnKind::kText},
                                      component("x"),
                                      component("y"),
                                      component("z"),
                                      {"sign", "", ColumnKind::kInteger}},
                          .inner = Dimension{"frame", list->size()},
                          .seconds_per_point = 1e-7 * static_cast<double>(list->size()),
                          .held_bytes = 200 * steps,
                          .timed = false,
                          .compute = each_point(list->size(), compute)});
  if (setup->grid().given(kDetuning))
    job.notes.emplace_back("Frames do not depend on the detuning.");
  return job;
}

}  // namespace baht
