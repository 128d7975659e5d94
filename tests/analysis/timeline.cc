#include "tests/analysis/timeline.h"

#include <cmath>
#include <numeric>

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

// Each interval gives up half the width of the pulses on either side of it, round the whole
// unless it is a shot.
void centre(std::vector<Event>& events, const std::vector<bool>& is_delay,
            const std::vector<long double>& widths, bool shot) {
  const std::size_t count = events.size();
  for (std::size_t i = 0; i < count; ++i) {
    for (const std::size_t step : {std::size_t{1}, count - 1}) {
      std::size_t next = (i + step) % count;
      while (!is_delay[next]) next = (next + step) % count;
      const bool wrapped = step == 1 ? next <= i : next >= i;
      if (!shot || !wrapped) events[next].seconds -= widths[i] / 2;
    }
  }
}

// Whether pulses come before the first delay and after the last.
bool is_framed_by_pulses(const std::vector<bool>& is_delay,
                         const std::vector<long double>& widths) {
  std::vector<bool> timed;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    if (is_delay[i] || widths[i] > 0) timed.push_back(is_delay[i]);
  }
  return !timed.front() && !timed.back();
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
  const long double rabi = experiment.settings[kRabi].value_or(HUGE_VAL);
  const long double drive = 1 + experiment.settings[kAngleError].value_or(0);
  const bool centred = experiment.spacing == Spacing::kCentre;
  std::vector<long double> widths;
  for (const Step& step : flat) {
    const auto* pulse = std::get_if<Pulse>(&step);
    const auto* segment = std::get_if<Segment>(&step);
    widths.push_back(pulse != nullptr     ? std::abs(pulse->angle_deg) / 360 / rabi
                     : segment != nullptr ? segment->length.seconds
                                          : 0);
    const auto* frame = std::get_if<Frame>(&step);
    if (const auto* delay = frame != nullptr ? &frame->length : std::get_if<Delay>(&step)) {
      taus += delay->taus;
      fixed += delay->seconds;
    }
  }
  long double tau = experiment.settings[kTau].value_or(0);
  long double stretch = 1;
  if (const auto whole = experiment.settings[kDuration]) {
    const long double total =
        *whole - (centred ? 0 : std::accumulate(widths.begin(), widths.end(), 0.0L));
    (taus > 0 ? tau : stretch) = taus > 0 ? (total - fixed) / taus : total / fixed;
  }
  std::vector<Event> events;
  const bool ac = experiment.signal.waveform == Waveform::kAc;
  int sign = 1;
  bool new_interval = true;
  std::vector<bool> is_delay;
  const Vector during = {0, 0, ac ? 0.0L : 1.0L};
  for (const Step& step : flat) {
    is_delay.push_back(std::holds_alternative<Delay>(step) && std::get<Delay>(step) != Delay{});
    const long double width = widths[events.size()];
    if (const auto* segment = std::get_if<Segment>(&step)) {
      new_interval = true;
      events.push_back({.turns = drive * segment->rabi_hz * width,
                        .phase_deg = segment->phase_deg,
                        .seconds = width,
                        .signal = during});
    } else if (const auto* pulse = std::get_if<Pulse>(&step)) {
      new_interval |= pulse->angle_deg != 0;
      events.push_back({.turns = drive * pulse->angle_deg / 360,
                        .phase_deg = pulse->phase_deg,
                        .seconds = width,
                        .signal = during});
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
    } else {
      events.emplace_back();
    }
  }
  if (centred) {
    centre(events, is_delay, widths,
           !experiment.settings[kRepeats] && is_framed_by_pulses(is_delay, widths));
  }
  return events;
}

}  // namespace baht::oracle
