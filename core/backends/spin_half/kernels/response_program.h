// A program laid out for the response kernel: a table of stages, which the kernel fills once a
// point. Neighbours that recur become one stage, so a sequence made of a few recurring patterns
// takes only a few steps.
#pragma once

#include <variant>
#include <vector>

#include "baht/core/backends/spin_half/kernels/kernel_program.h"

namespace baht::spin_half {

/// Two earlier stages, one after the other.
struct StagePair {
  Operation first, second;
};

using Stage = std::variant<KernelProgram::Matrix, Wait, TiltedEvolution, StagePair>;

struct ResponseProgram {
  /// The program's elements, then the pairs.
  std::vector<Stage> stages;
  /// For each stage, the first that differs from it at most in the phase of its pulse.
  std::vector<std::uint32_t> twins;
  /// Its operations name stages.
  Program program;
  double rounding_angle = 0;
};

ResponseProgram make_response_program(const Program& program);

}  // namespace baht::spin_half
