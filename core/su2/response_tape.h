// A program laid out for the response kernel: a table of stages, which the kernel fills once a
// point. Neighbours that recur become one stage, so a sequence made of a few motifs takes a few
// steps.
#pragma once

#include <variant>
#include <vector>

#include "baht/core/su2/tape.h"

namespace baht::su2 {

/// Two earlier stages, one after the other.
struct Motif {
  Operation first, second;
};

using Stage = std::variant<Tape::Matrix, Wait, Tilt, Motif>;

struct ResponseTape {
  /// The program's elements, then the motifs.
  std::vector<Stage> stages;
  /// For each stage, the first that differs from it at most in the phase of its pulse.
  std::vector<std::uint32_t> twins;
  /// Its operations name stages.
  Program program;
  double rounding_angle = 0;
};

ResponseTape make_response_tape(const Program& program);

}  // namespace baht::su2
