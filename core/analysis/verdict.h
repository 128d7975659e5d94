// What is known about a Magnus series at one point, and the same in plain words.
#pragma once

#include <string>

#include "baht/core/model/program.h"
#include "baht/core/su2/radius.h"
#include "baht/core/su2/symmetry.h"

namespace baht {

struct Findings {
  double duration_s = 0;
  double norm_integral = 0;
  su2::Symmetries symmetries;
  double radius_s = 0;
  su2::Radius::Kind radius_kind = su2::Radius::kExact;
  bool aht_exact = false;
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
