// Frame matrices, which stand for the pulses that make them. docs/files.md describes them.
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// The pulses for a table headed Fx, Fy, Fz and duration, or nothing if decoded `text` has no such
/// header.
std::optional<Sequence> read_frame_matrix(std::string_view text, const Limits& limits = {});

/// The same for a matrix with those labels down its side, or with none at all.
std::optional<Sequence> read_headless_frame_matrix(std::string_view text,
                                                   const Limits& limits = {});

}  // namespace baht
