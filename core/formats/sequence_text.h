// Reads a sequence that was typed, or a file in any of the formats that docs/files.md lists.
#pragma once

#include <optional>
#include <string_view>

#include "baht/core/model/sequence.h"

namespace baht {

/// Reads a catalogue name or notation from UTF-8 text.
Sequence read_sequence(std::string_view text, const Limits& limits = {});

/// Reads a name, notation or any format of docs/files.md from a file's bytes, in whatever encoding
/// they were saved. Messages call the file `name`. `dt_s` is the sample time of OpenQASM.
Sequence read_sequence_file(std::string_view bytes, std::string_view name,
                            const Limits& limits = {}, std::optional<double> dt_s = {});

}  // namespace baht
