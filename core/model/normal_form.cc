#include "baht/core/model/normal_form.h"

#include <algorithm>
#include <utility>

#include "baht/core/base/overloaded.h"

namespace baht {
namespace {

void append(Sequence& out, const Delay& delay) {
  if (auto* last = out.empty() ? nullptr : std::get_if<Delay>(&out.back())) {
    *last = {last->taus + delay.taus, last->seconds + delay.seconds};
  } else {
    out.emplace_back(delay);
  }
}

void append(Sequence& out, Step&& step) {
  if (const auto* delay = std::get_if<Delay>(&step)) return append(out, *delay);
  out.push_back(std::move(step));
}

void append_group(Sequence& out, const Group& group) {
  Sequence body = normal_form(group.steps);
  if (body.size() == 1 && std::holds_alternative<Delay>(body[0])) {
    const auto count = static_cast<double>(group.count);
    const Delay& delay = std::get<Delay>(body[0]);
    append(out, Delay{delay.taus * count, delay.seconds * count});
  } else if (group.count == 1 || body.empty()) {
    for (Step& step : body) append(out, std::move(step));
  } else {
    out.emplace_back(Group{std::move(body), group.count});
  }
}

}  // namespace

Step delay_if_idle(const Segment& segment) {
  return segment.rabi_hz == 0 && segment.z_hz == 0 ? Step(segment.length) : segment;
}

Sequence normal_form(const Sequence& sequence) {
  Sequence out;
  out.reserve(sequence.size());
  for (const Step& step : sequence) {
    std::visit(Overloaded{
                   [&](const Delay& delay) {
                     if (delay != Delay{}) append(out, delay);
                   },
                   [&](const Frame& frame) {
                     if (frame.length != Delay{}) out.emplace_back(frame);
                   },
                   [&](const Segment& segment) {
                     if (segment.length != Delay{}) append(out, delay_if_idle(segment));
                   },
                   [&](const Unitary& unitary) { out.emplace_back(unitary); },
                   [&](const Group& group) { append_group(out, group); },
                   [&](const auto& rotation) {
                     if (rotation.angle_deg != 0) out.emplace_back(rotation);
                   },
               },
               step);
  }
  return out;
}

double unfolded_size(const Sequence& sequence) {
  double size = 0;
  for (const Step& step : sequence) {
    const auto* group = std::get_if<Group>(&step);
    // A matrix takes the room of many steps.
    if (const auto* unitary = std::get_if<Unitary>(&step))
      size += static_cast<double>(unitary->matrix.entries.size()) / 8;
    size += group == nullptr ? 1 : static_cast<double>(group->count) * unfolded_size(group->steps);
  }
  return size;
}

Sequence unfolded(const Sequence& sequence) {
  Sequence out;
  for (const Step& step : sequence) {
    if (const auto* group = std::get_if<Group>(&step)) {
      const Sequence body = unfolded(group->steps);
      for (std::uint64_t pass = 0; pass < group->count; ++pass) {
        out.insert(out.end(), body.begin(), body.end());
      }
    } else {
      out.push_back(step);
    }
  }
  return out;
}

bool uses_tau(const Sequence& sequence) {
  return std::any_of(sequence.begin(), sequence.end(), [](const Step& step) {
    if (const auto* group = std::get_if<Group>(&step)) return uses_tau(group->steps);
    if (const auto* segment = std::get_if<Segment>(&step)) return segment->length.taus != 0;
    const auto* frame = std::get_if<Frame>(&step);
    const auto* delay = frame != nullptr ? &frame->length : std::get_if<Delay>(&step);
    return delay != nullptr && delay->taus != 0;
  });
}

}  // namespace baht
