#include <string>

#include "baht/core/base/error.h"
#include "baht/core/base/spelling.h"
#include "baht/core/base/stop.h"
#include "baht/core/formats/sequence_text.h"
#include "baht/server/requests/decode.h"

namespace baht::server {
namespace {

/// Counts the steps of a message, so that too many are refused before they are copied.
struct StepBudget {
  std::uint64_t limit;
  std::uint64_t used = 0;

  void spend(int steps) {
    used += static_cast<std::uint64_t>(steps);
    if (used > limit) refuse("sequence is past the limit of {} steps", limit);
  }
};

/// `path` names the list of steps in a refusal.
Sequence decode_steps(const google::protobuf::RepeatedPtrField<v1::Step>& steps,
                      const std::string& path, StepBudget& budget) {
  budget.spend(steps.size());
  Sequence sequence;
  for (const v1::Step& step : steps) {
    poll_stop();
    switch (step.kind_case()) {
      case v1::Step::kPulse:
        sequence.emplace_back(Pulse{step.pulse().angle_deg(), step.pulse().phase_deg(),
                                    lower_case(step.pulse().channel())});
        break;
      case v1::Step::kZRotation:
        sequence.emplace_back(
            ZRotation{step.z_rotation().angle_deg(), lower_case(step.z_rotation().channel())});
        break;
      case v1::Step::kDelay:
        sequence.emplace_back(Delay{step.delay().taus(), step.delay().seconds()});
        break;
      case v1::Step::kGroup: {
        const std::string inner = fmt::format("{}[{}].group.steps", path, sequence.size());
        sequence.emplace_back(
            Group{decode_steps(step.group().steps(), inner, budget), step.group().count()});
        break;
      }
      case v1::Step::kSegment: {
        const v1::Segment& segment = step.segment();
        if (!segment.has_length()) {
          refuse("{}[{}].segment has no length, but it needs one", path, sequence.size());
        }
        sequence.emplace_back(Segment{{segment.length().taus(), segment.length().seconds()},
                                      segment.rabi_hz(),
                                      segment.phase_deg(),
                                      segment.z_hz(),
                                      lower_case(segment.channel())});
        break;
      }
      case v1::Step::kUnitary:
        sequence.emplace_back(
            Unitary{decode(step.unitary(), fmt::format("{}[{}].unitary", path, sequence.size()))});
        break;
      case v1::Step::KIND_NOT_SET:
        refuse(
            "{}[{}] is empty, but it needs a pulse, a z_rotation, a delay, a group, a segment or a "
            "unitary",
            path, sequence.size());
    }
  }
  return sequence;
}

Sequence decode_frames(const v1::Frames& frames) {
  const auto components = [](const v1::Vector& v) { return Components{v.x(), v.y(), v.z()}; };
  Sequence sequence;
  for (const v1::Frame& given : frames.frames()) {
    poll_stop();
    if (!given.has_field() || !given.has_length()) {
      refuse("frames[{}] has no {}, but it needs one", sequence.size(),
             given.has_field() ? "length" : "field");
    }
    Frame frame{.field = components(given.field()),
                .length = {given.length().taus(), given.length().seconds()},
                .in_hz = frames.in_hz()};
    if (given.has_signal()) frame.signal = components(given.signal());
    sequence.emplace_back(frame);
  }
  return sequence;
}

}  // namespace

Sequence decode(const v1::Sequence& sequence, const Limits& limits) {
  const auto dt_s = sequence.has_dt_s() ? std::optional(sequence.dt_s()) : std::nullopt;
  if (dt_s && !sequence.has_file())
    refuse("dt_s is given, but only a file of OpenQASM has a use for it; leave it out");
  StepBudget budget{limits.steps};
  switch (sequence.source_case()) {
    case v1::Sequence::kText:
      return read_sequence(sequence.text(), limits);
    case v1::Sequence::kFile:
      return read_sequence_file(sequence.file().content(), sequence.file().name(), limits, dt_s);
    case v1::Sequence::kSteps:
      return decode_steps(sequence.steps().steps(), "steps", budget);
    case v1::Sequence::kFrames:
      budget.spend(sequence.frames().frames_size());
      return decode_frames(sequence.frames());
    case v1::Sequence::SOURCE_NOT_SET:
      break;
  }
  refuse("experiment.sequence is missing; give its text, a file, steps or frames");
}

}  // namespace baht::server
