// What the toggling frames of any system have in common: when they repeat, and their symmetries.
#pragma once

#include "baht/core/dense/series_course.h"
#include "baht/core/dense/symmetry_legs.h"
#include "baht/core/su2/symmetry.h"

namespace baht::dense {

struct Survey {
  /// The frames of this many cycles repeat, unless they are all of the sequence. It is 0 if
  /// neither.
  std::uint64_t unit_cycles = 0;
  su2::Symmetries symmetries;
  /// That of the unit, if the sequence is a whole number of units. Otherwise it means nothing.
  Reduction reduction;
};

Survey survey(const Course& course);

/// The symmetries that hold at every detuning. Each is a polynomial identity in Δ, so one Δ that
/// is unrelated to the rest of H₀ decides.
su2::Symmetries find_symmetries(const Operators& operators, const Program& program,
                                const Point& point, const std::stop_token& stop);

/// How many cycles a survey follows, at most.
double surveyed_cycles(double cycles);

}  // namespace baht::dense
