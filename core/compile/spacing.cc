#include "baht/core/compile/spacing.h"

namespace baht {
namespace {

enum class End { kFirst, kLast };

// The first or last step that is no group and no z rotation, or null.
const Step* outermost(const Sequence& steps, End end) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step* step = &steps[end == End::kFirst ? i : steps.size() - 1 - i];
    if (const auto* group = std::get_if<Group>(step)) step = outermost(group->steps, end);
    if (step != nullptr && !std::holds_alternative<ZRotation>(*step)) return step;
  }
  return nullptr;
}

bool is_pulse(const Step& step) {
  const auto* segment = std::get_if<Segment>(&step);
  return segment != nullptr ? segment->rabi_hz != 0 : !std::holds_alternative<Delay>(step);
}

bool is_from_catalogue(const Step& step) {
  const auto* pulse = std::get_if<Pulse>(&step);
  return pulse != nullptr && pulse->from_catalogue;
}

}  // namespace

Edges EdgeWidths::of(const Step& step) {
  if (const auto* group = std::get_if<Group>(&step)) {
    const Edges one = of(group->steps);
    const double times = one.has_delay ? 1 : static_cast<double>(group->count);
    return {one.leading * times, one.trailing * times, one.has_delay};
  }
  const Duration width = drives_.width(step);
  return {width, width, std::holds_alternative<Delay>(step)};
}

Edges EdgeWidths::of(const Sequence& steps) {
  if (const auto found = known_.find(&steps); found != known_.end()) return found->second;
  Edges all;
  for (const Step& step : steps) {
    const Edges next = of(step);
    all = {all.has_delay ? all.leading : all.leading + next.leading,
           next.has_delay ? next.trailing : all.trailing + next.trailing,
           all.has_delay || next.has_delay};
  }
  return known_[&steps] = all;
}

std::optional<bool> ends_with_pulse(const Sequence& steps) {
  const Step* last = outermost(steps, End::kLast);
  return last == nullptr ? std::nullopt : std::optional(is_pulse(*last));
}

Ends ends_of(const Experiment& experiment, const Sequence& steps, const Drives& drives) {
  if (experiment.spacing != Spacing::kCentre) return Ends::kImmaterial;
  const Edges edges = EdgeWidths(drives).of(steps);
  if (!edges.has_delay || (edges.leading == Duration{} && edges.trailing == Duration{}))
    return Ends::kImmaterial;
  const Step& first = *outermost(steps, End::kFirst);
  const Step& last = *outermost(steps, End::kLast);
  const bool named = is_from_catalogue(first) && is_from_catalogue(last);
  const bool shot =
      is_pulse(first) && is_pulse(last) && !named && !gives(experiment, Parameter::kRepeats);
  return shot ? Ends::kShot : Ends::kCycle;
}

}  // namespace baht
