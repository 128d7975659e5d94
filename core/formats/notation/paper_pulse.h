// Pulses as papers write them: "X", "-Y/2", "pi/2_x", "(π)_{-y}", "90°_x" or "Rx(pi/2)".
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The pulse or z rotation that such a word stands for. It may end in a channel, as in "X/2:rf".
std::optional<Step> read_paper_pulse(std::string_view word);

/// Whether `text` is an angle and nothing more: "90", "90°", "3pi/2" or "(π/2)".
bool is_angle(std::string_view text);

/// What is wrong with a word that is nearly such a pulse, in the manner of why_no_step.
std::optional<std::string_view> why_no_paper_pulse(std::string_view word);

}  // namespace baht
