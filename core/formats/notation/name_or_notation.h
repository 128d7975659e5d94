// Reads a sequence as a person types it: a name from the catalogue, or else notation.
// docs/notation.md is the specification of both.
#pragma once

#include <string_view>

#include "baht/core/formats/notation/notation.h"

namespace baht {

enum class TextOrigin { kTyped, kFile };

/// Reads UTF-8 text. A refusal says so if the text looks like a misspelt name or, where it was
/// typed, like the path of a file.
ParsedNotation read_name_or_notation(std::string_view text, TextOrigin origin,
                                     const Limits& limits);

}  // namespace baht
