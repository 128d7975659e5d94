#include "baht/core/formats/notation/dashes.h"

#include <variant>

#include "baht/core/base/spelling.h"
#include "baht/core/formats/notation/paper_pulse.h"
#include "baht/core/formats/notation/step_word.h"

namespace baht {
namespace {

constexpr std::string_view kStray =
    "must stand between two steps; as a minus sign it takes no space, as in -X";

/// Whether "before - after" could be the difference of two times.
bool may_subtract(const Step& before, const Step& after, bool joins) {
  const auto* first = std::get_if<Delay>(&before);
  if (first == nullptr) return false;
  if (const auto* second = std::get_if<Delay>(&after)) return *second != *first;
  return joins && std::holds_alternative<Segment>(after);
}

bool starts_with_axis(std::string_view word) {
  return std::string_view("xyzXYZ").find(word.front()) != std::string_view::npos;
}

}  // namespace

std::optional<std::size_t> step_before_dash(std::string_view word) {
  // These bound the search: the signs within one step, and the length of a step before a dash.
  constexpr int kMostDashes = 8;
  constexpr std::size_t kLongest = 400;
  int dashes = 0;
  for (std::size_t at = 1; at < word.size() && at <= kLongest && dashes <= kMostDashes; ++at) {
    if (dash_length(word.substr(at)) == 0) continue;
    const std::string_view step = word.substr(0, at);
    // In "180@30,90-y" the dash is the sign of a second step's axis.
    const std::size_t comma = step.rfind(',');
    if (read_step(step) && (comma == step.npos || !is_angle(step.substr(comma + 1)))) return at;
    ++dashes;
  }
  return std::nullopt;
}

std::optional<DashTracker::MisplacedDash> DashTracker::add_dash(std::string_view dash, bool joins,
                                                                const Sequence& steps) {
  if (steps.empty() || !waiting_.empty()) return MisplacedDash{dash, kStray};
  waiting_ = dash;
  joins_ = joins;
  return std::nullopt;
}

std::optional<DashTracker::MisplacedDash> DashTracker::add_step(std::string_view word,
                                                                const Sequence& steps) {
  if (steps.size() < 2) return std::nullopt;
  if (waiting_.empty()) {
    has_plain_gap_ = true;
    if (doubtful_.empty()) doubtful_ = word.substr(0, dash_length(word));
  } else {
    if (may_subtract(steps[steps.size() - 2], steps.back(), joins_)) {
      return MisplacedDash{
          waiting_,
          "is ambiguous between two times, since it could subtract; leave it out for "
          "one after the other, or write the difference as one time"};
    }
    has_dashed_gap_ = true;
    if (doubtful_.empty() && starts_with_axis(word)) doubtful_ = waiting_;
    waiting_ = {};
  }
  if (doubtful_.empty() || !has_dashed_gap_ || !has_plain_gap_) return std::nullopt;
  return MisplacedDash{
      doubtful_,
      "is ambiguous, since it could be a minus sign or stand between steps; put a dash "
      "between all the steps or none, and write a sign with no space, as in -X"};
}

std::optional<DashTracker::MisplacedDash> DashTracker::finish() const {
  if (waiting_.empty()) return std::nullopt;
  return MisplacedDash{waiting_, kStray};
}

}  // namespace baht
