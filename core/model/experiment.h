// What every analysis is about, and the grid over which it is asked for.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "baht/core/base/range.h"
#include "baht/core/model/parameter.h"
#include "baht/core/model/sequence.h"
#include "baht/core/model/system.h"

namespace baht {

enum class Waveform {
  /// Acts as dc, or as the signs if there are any.
  kUnspecified,
  /// s = 1 throughout.
  kDc,
  /// s = −1 in the first interval, and flips at each group of pulses between two intervals.
  kAc,
  /// s = cos(2πfu + φ), at the best phase. A frequency alone implies it.
  kSine,
};

/// The time dependence s of the signal V = s·ε·Sz.
struct Signal {
  Waveform waveform = Waveform::kUnspecified;
  /// −1, 0 or 1 for each interval of one cycle, in place of a waveform.
  std::vector<int> signs;

  bool specified() const { return waveform != Waveform::kUnspecified || !signs.empty(); }
};

/// What a delay between pulses of finite width measures.
enum class Spacing {
  /// Acts as kGap.
  kUnspecified,
  kGap,
  /// Each group of pulses takes half its width from the delay on either side, round the cycle.
  /// A sequence that opens and closes with pulses is a shot, whose ends do not meet, unless it is
  /// from the catalogue or has repeats given.
  kCentre,
};

/// One swept parameter.
struct Axis {
  Parameter parameter = Parameter::kDetuning;
  std::variant<std::vector<double>, Range> points;
};

/// Unchecked input: each analysis validates all of it before it returns a Job.
struct Experiment {
  Sequence sequence;
  Signal signal;
  Settings settings;
  /// The grid; the last axis runs fastest. Empty means one point.
  std::vector<Axis> sweep;
  System system;
  Spacing spacing = Spacing::kUnspecified;
};

}  // namespace baht
