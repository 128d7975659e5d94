// What the toggling frames of any system have in common: when they repeat, and their symmetries.
#pragma once

#include "baht/core/backends/convergence.h"
#include "baht/core/backends/dense/magnus/control_frame.h"
#include "baht/core/backends/dense/magnus/fingerprints.h"

namespace baht::dense {

struct FrameStructure {
  /// The fewest cycles after which the frames repeat, or all the cycles if they were followed to
  /// the end. It is 0 if neither was found.
  std::uint64_t unit_cycles = 0;
  Symmetries symmetries;
  /// Of those cycles. It is only set if the sequence is a whole number of them.
  ReducedFingerprints reduction;
};

FrameStructure frame_structure(const ControlFrame& control_frame);

/// The symmetries that hold at every detuning. Each is a polynomial identity in Δ, so one Δ that
/// is unrelated to the rest of H₀ decides.
Symmetries find_symmetries(const Operators& operators, const Program& program, const Point& point,
                           const std::stop_token& stop);

/// The most cycles that `frame_structure` follows.
double surveyed_cycles(double cycles);

}  // namespace baht::dense
