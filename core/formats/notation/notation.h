// Reads and writes baht's own notation for sequences, such as "tau 90x (250ns 180@30)*8".
// docs/notation.md is its specification.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "baht/core/model/sequence.h"

namespace baht {

/// Parses UTF-8 text. A refusal starts with "line L, column C: " and quotes the token.
Sequence parse_notation(std::string_view text, const Limits& limits = {});

struct ParsedNotation {
  Sequence steps;
  /// Whether it has pulses or dashes as papers write them, which the cells of a table may be too.
  bool as_in_papers = false;
};

/// The same, with how the text was written.
ParsedNotation read_notation(std::string_view text, const Limits& limits = {});

/// Notation that parses back to the same sequence. Refuses frames and unitary matrices.
std::string to_notation(const Sequence& sequence);

/// The same in lines of about 80 characters.
std::vector<std::string> to_notation_lines(const Sequence& sequence);

}  // namespace baht
