// One word of notation: a pulse, a z rotation, a delay or a driven segment.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The most decimal commas that one step can hold, as in "2,5ns~2,5MHz@22,5~1,5MHz@z".
inline constexpr std::size_t kMostCommasInStep = 4;

/// The phase in degrees of "x", "+y", "-x" and so on.
std::optional<double> axis_phase(std::string_view text);

/// The step that a word stands for, reading its commas as decimal points.
std::optional<Step> read_step(std::string_view word);

/// The same without the forms of paper_pulse.h.
std::optional<Step> read_own_step(std::string_view word);

/// Why read_step finds no step in a word, and what to write. It continues a sentence that starts
/// with the word.
std::string why_no_step(std::string_view word);

/// Words that read_step reads back exactly.
std::string to_word(const Pulse& pulse);
std::string to_word(const ZRotation& rotation);
std::string to_word(const Delay& delay);
std::string to_word(const Segment& segment);

}  // namespace baht
