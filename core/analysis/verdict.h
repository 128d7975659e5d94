// What is known about a Magnus series at one point, and the same in plain words.
#pragma once

#include <string>

#include "baht/core/backends/convergence.h"
#include "baht/core/compile/program.h"

namespace baht {

struct Findings : Convergence {
  double duration_s = 0;
  double alpha = 0;
  double alpha_aht = 0;
  bool timed_pulses = false;

  bool within_paper_bound() const;
  bool within_pi_bound() const;
  bool converges() const { return duration_s < radius_s; }
};

/// Whether any pulse takes time, which a longer duration would have to stretch too.
bool has_timed_pulses(const Program& program);

/// A radius with its unit, to follow "a duration of".
std::string radius_text(double radius_s, bool timed_pulses);

/// One sentence on the series, and one on first-order theory.
std::string verdict(const Findings& findings);

}  // namespace baht
