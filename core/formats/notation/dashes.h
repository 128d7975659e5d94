// Dashes between steps, as in "X/2 - tau - Y". A dash is also a minus sign, so this watches for
// places where it could be either.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The length of the step that `word` starts with, if a dash follows it: 3 for "tau-X-tau".
std::optional<std::size_t> step_before_dash(std::string_view word);

/// The gaps between the steps of one group.
class DashTracker {
 public:
  struct MisplacedDash {
    /// It points into the source, and `rule` continues a sentence that starts with it.
    std::string_view where;
    std::string_view rule;
  };

  /// `joins` says that the dash has no space on either side.
  std::optional<MisplacedDash> add_dash(std::string_view dash, bool joins, const Sequence& steps);

  /// `word` is the last of `steps`, or the bracket that opens it.
  std::optional<MisplacedDash> add_step(std::string_view word, const Sequence& steps);

  std::optional<MisplacedDash> finish() const;

 private:
  /// The dash after the last step, if there is one.
  std::string_view waiting_;
  bool joins_ = false;
  bool has_dashed_gap_ = false;
  bool has_plain_gap_ = false;
  /// The first dash that would make sense both as a sign and between steps.
  std::string_view doubtful_;
};

}  // namespace baht
