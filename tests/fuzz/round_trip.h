// What holds for a sequence from any reader.
#pragma once

#include <algorithm>
#include <string>
#include <variant>

#include "baht/core/formats/notation/notation.h"
#include "tests/fuzz/property.h"

namespace baht::fuzz {

/// Small enough that short inputs reach them, and that a name such as udd-999999 is quick.
constexpr Limits kSequenceLimits{.steps = 300, .nesting = 6, .unfolded_steps = 1000};

/// The engine accepts `sequence`, and its notation reads back exactly. Frames have no notation.
inline void require_round_trip(const Sequence& sequence) {
  validate(sequence, kSequenceLimits);
  const auto is_frame = [](const Step& step) { return std::holds_alternative<Frame>(step); };
  if (std::ranges::any_of(sequence, is_frame)) return;
  const std::string text = to_notation(sequence);
  require(parse_notation(text) == sequence, "printed notation reads back exactly", text);
}

}  // namespace baht::fuzz
