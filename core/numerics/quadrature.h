// Rules for integrals of functions that oscillate no faster than a known rate.
#pragma once

#include <array>
#include <vector>

namespace baht {

struct QuadratureNode {
  double at = 0;
  double weight = 0;
};

/// On [0, 1]. It integrates kPanelPeriods periods of a sine to 1e-13.
const std::array<QuadratureNode, 16>& gauss_legendre();
inline constexpr double kPanelPeriods = 3;

/// The mean over a normal distribution, with this full width at half maximum, of a function of x
/// made of e^{2πi·x·lag} with |lag| ≤ band. It is the trapezoid rule, with an error below
/// kGaussianError.
std::vector<QuadratureNode> gaussian_rule(double width, double band);
double gaussian_rule_size(double width, double band);
inline constexpr double kGaussianError = 4e-12;

/// The same mean over a Cauchy distribution, as an exact but endless sum over x = n·step.
///
/// The weights are the transform of the characteristic function exp(−π·width·|lag|), cut off
/// smoothly between the band and twice it, so that a line narrower than the step is no harder than
/// a wide one. They add up to 1, and fall as 1/n².
class CauchyRule {
 public:
  /// Both must be above 0.
  CauchyRule(double width, double band);

  double step() const { return step_; }
  /// A whole number past which the weights are positive and smooth in n.
  double core() const;
  double weight(double n) const;

 private:
  double width_;
  double band_;
  /// Whether the characteristic function needs no cutting off.
  bool wide_;
  double step_;
};

/// An endless sum ends with an octave across which it fades out. What is left out is made up for
/// from the octave's mean. Both windows are smooth, so the oscillating parts of the remainder
/// vanish faster than any power of the octave's width.
struct Fade {
  /// From 1 to 0.
  double kept = 1;
  /// The weight in the mean, not normalised.
  double bump = 0;
};

/// At `fraction` of the way across the octave.
Fade fade(double fraction);

/// The work that a point may take, in a solver's rough seconds. Refinement ends at the first, and
/// what cannot do without the second is refused.
inline constexpr double kRefiningSeconds = 5;
inline constexpr double kMostPointSeconds = 600;

/// The error at which refinement ends, that above which a note warns, and that which is refused.
inline constexpr double kSettledError = 1e-8;
inline constexpr double kNotedError = 1e-6;
inline constexpr double kRefusedError = 1e-2;

}  // namespace baht
