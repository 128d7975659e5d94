// The steepest slope that a complex 3 by 3 matrix gives at any phase.
#pragma once

#include <array>
#include <complex>

namespace baht {

/// The largest singular value of Re(entries·e^{iφ}), at the best φ. Of an ensemble's mean slope,
/// that is alpha_ensemble.
double best_slope(const std::array<std::complex<double>, 9>& entries);

}  // namespace baht
