#include "tests/analysis/timeline.h"

#include <cmath>

namespace baht::oracle {
namespace {

void write_out(const Sequence& steps, double count, Sequence& flat) {
  for (int pass = 0; pass < count; ++pass) {
    for (const Step& step : steps) {
      if (const auto* group = std::get_if<Group>(&step)) {
        write_out(group->steps, static_cast<double>(group->count), flat);
      } else {
        flat.push_back(step);
      }
    }
  }
}

}  // namespace

long double duration(const std::vector<Event>& events) {
  long double sum = 0;
  for (const Event& event : events) sum += event.seconds;
  return sum;
}

std::vector<Event> timeline(const Experiment& experiment) {
  using enum Parameter;
  Sequence flat;
  write_out(experiment.sequence, experiment.settings[kRepeats].value_or(1), flat);
  long double taus = 0;
  long double fixed = 0;
  for (const Step& step : flat) {
    const auto* frame = std::get_if<Frame>(&step);
    if (const auto* delay = frame != nullptr ? &frame->length : std::get_if<Delay>(&step)) {
      taus += delay->taus;
      fixed += delay->seconds;
    }
  }
  long double tau = experiment.settings[kTau].value_or(0);
  long double stretch = 1;
  if (const auto total = experiment.settings[kDuration]) {
    (taus > 0 ? tau : stretch) = taus > 0 ? (*total - fixed) / taus : *total / fixed;
  }
  std::vector<Event> events;
  const bool ac = experiment.signal.waveform == Waveform::kAc;
  int sign = 1;
  bool new_interval = true;
  for (const Step& step : flat) {
    if (const auto* pulse = std::get_if<Pulse>(&step)) {
      new_interval |= pulse->angle_deg != 0;
      events.push_back({pulse->angle_deg / 360.0L, pulse->phase_deg});
    } else if (const auto* rotation = std::get_if<ZRotation>(&step)) {
      events.push_back({.turns = rotation->angle_deg / 360.0L, .about_z = true});
    } else if (const auto* frame = std::get_if<Frame>(&step)) {
      if (ac) sign = -sign;
      const auto [x, y, z] = frame->field;
      const auto [u, v, w] = frame->signal.value_or(frame->field);
      const long double scale = frame->signal ? sign : sign / std::hypot(1.0L * x, y, z);
      events.push_back({.seconds = frame->length.taus * tau + frame->length.seconds * stretch,
                        .field = {x, y, z},
                        .signal = {u * scale, v * scale, w * scale}});
    } else if (const Delay delay = std::get<Delay>(step); delay != Delay{}) {
      if (ac && new_interval) sign = -sign;
      new_interval = false;
      events.push_back(
          {.seconds = delay.taus * tau + delay.seconds * stretch, .signal = {0, 0, 1.0L * sign}});
    }
  }
  return events;
}

}  // namespace baht::oracle
