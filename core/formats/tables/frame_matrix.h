// Reads a frame matrix, the representation of a sequence by its toggling frames in Choi et al.,
// Phys. Rev. X 10, 031002 (2020), as the pulses that make it. "Frame matrices" in docs/files.md is
// the specification of the file.
#pragma once

#include <string_view>

#include "baht/core/formats/sequence_file.h"
#include "baht/core/model/sequence.h"

namespace baht {

/// Whether decoded `text` has a header with Fx, Fy and Fz.
bool is_frame_matrix(std::string_view text);

Sequence read_frame_matrix(std::string_view text, const Limits& limits = {});

/// Whether a line starts with one of those labels, or with two numbers. Many other files have such
/// a line, so every other format must have been ruled out.
bool may_be_headless_frame_matrix(SequenceFile& file);

/// Reads a matrix with those labels down its side, or with none at all. If the lines turn out not
/// to form one, the file is refused as one of no known format.
Sequence read_headless_frame_matrix(SequenceFile& file);

}  // namespace baht
