#include "baht/core/model/sequence.h"

#include <cmath>
#include <string>

#include "baht/core/base/error.h"
#include "baht/core/base/magnitude.h"
#include "baht/core/base/overloaded.h"

namespace baht {
namespace {

class Validator {
 public:
  explicit Validator(const Limits& limits) : limits_(limits) {}

  void steps(const Sequence& sequence) {
    if (sequence.empty()) {
      refuse("{} has no steps, but it needs at least one",
             path_.empty() ? "sequence" : at("group"));
    }
    count_ += sequence.size();
    if (count_ > limits_.steps) refuse("sequence is past the limit of {} steps", limits_.steps);
    path_.push_back(0);
    for (const Step& step : sequence) {
      check(step);
      ++path_.back();
    }
    path_.pop_back();
  }

  void check(const Step& step) {
    std::visit(Overloaded{
                   [&](const Pulse& pulse) {
                     number(pulse.angle_deg, Domain::kAny, "pulse.angle_deg");
                     number(pulse.phase_deg, Domain::kAny, "pulse.phase_deg");
                   },
                   [&](const ZRotation& rotation) {
                     number(rotation.angle_deg, Domain::kAny, "z_rotation.angle_deg");
                   },
                   [&](const Delay& delay) {
                     number(delay.taus, Domain::kNotNegative, "delay.taus");
                     number(delay.seconds, Domain::kNotNegative, "delay.seconds");
                   },
                   [&](const Frame& frame) {
                     for (const double part : frame.field)
                       number(part, Domain::kAny, "frame.field");
                     for (const double part : frame.signal.value_or(Components{})) {
                       number(part, Domain::kAny, "frame.signal");
                     }
                     number(frame.length.taus, Domain::kNotNegative, "frame.length.taus");
                     number(frame.length.seconds, Domain::kNotNegative, "frame.length.seconds");
                   },
                   [&](const Segment& segment) {
                     number(segment.length.taus, Domain::kNotNegative, "segment.length.taus");
                     number(segment.length.seconds, Domain::kNotNegative, "segment.length.seconds");
                     number(segment.rabi_hz, Domain::kAny, "segment.rabi_hz");
                     number(segment.phase_deg, Domain::kAny, "segment.phase_deg");
                     number(segment.z_hz, Domain::kAny, "segment.z_hz");
                   },
                   [&](const Unitary& unitary) { require_unitary(unitary.matrix, at("unitary")); },
                   [&](const Group& group) {
                     number(static_cast<double>(group.count), Domain::kCount, "group.count");
                     if (path_.size() > limits_.nesting) {
                       refuse("sequence nests groups past the limit of {} deep", limits_.nesting);
                     }
                     steps(group.steps);
                   },
               },
               step);
  }

 private:
  void number(double value, Domain domain, std::string_view field) const {
    if (broken_rule(value, domain) != nullptr) fail(value, domain, field);
  }

  // Apart, so that the check itself is small enough to inline.
  [[gnu::cold]] void fail(double value, Domain domain, std::string_view field) const {
    require(value, domain, at(field));
  }

  std::string at(std::string_view field) const {
    std::string text;
    for (const std::size_t index : path_) {
      text += fmt::format("{}steps[{}].", text.empty() ? "" : "group.", index);
    }
    return text.append(field);
  }

  const Limits& limits_;
  std::vector<std::size_t> path_;
  std::uint64_t count_ = 0;
};

}  // namespace

Components signal_of(const Frame& frame) {
  if (frame.signal) return *frame.signal;
  const auto [x, y, z] = frame.field;
  Components along = frame.field;
  for (double& part : along) part = part == 0 ? 0 : part / std::hypot(x, y, z);
  return along;
}

void validate_step(const Step& step, const Limits& limits) { Validator(limits).check(step); }

void validate(const Sequence& sequence, const Limits& limits) { Validator(limits).steps(sequence); }

}  // namespace baht
