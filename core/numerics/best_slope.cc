#include "baht/core/numerics/best_slope.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace baht {
namespace {

using Eigen::Matrix3d;
using std::numbers::pi;

double largest_singular_value(const Matrix3d& matrix) {
  // The closed form would lose half the digits, since for one spin the two largest are equal.
  const Eigen::SelfAdjointEigenSolver<Matrix3d> solver(matrix.transpose() * matrix,
                                                       Eigen::EigenvaluesOnly);
  return std::sqrt(solver.eigenvalues()[2]);
}

/// By golden sections.
template <class Function>
double peak_between(const Function& function, double low, double high) {
  constexpr double kRatio = std::numbers::phi - 1;
  double inner = low + kRatio * (high - low);
  double best = function(inner);
  while (std::abs(high - low) > 3e-8) {
    const double other = high + kRatio * (low - high);
    const double value = function(other);
    if (value > best) {
      high = std::exchange(inner, other);
      best = value;
    } else {
      // The ends trade places, so that `inner` is again the nearer to `high`.
      low = std::exchange(high, other);
    }
  }
  return best;
}

}  // namespace

double best_slope(const std::array<std::complex<double>, 9>& entries) {
  const Eigen::Map<const Eigen::Matrix3cd> slope(entries.data());
  const Matrix3d real = slope.real();
  const Matrix3d imaginary = slope.imag();
  if (imaginary.isZero(0)) return largest_singular_value(real);
  const auto at = [&](double phase) {
    return largest_singular_value(std::cos(phase) * real + std::sin(phase) * imaginary);
  };
  constexpr int kPhases = 48;
  constexpr double kStep = pi / kPhases;
  std::array<double, kPhases> values{};
  for (int i = 0; i < kPhases; ++i) values[i] = at(i * kStep);
  double best = std::ranges::max(values);
  for (int i = 0; i < kPhases; ++i) {
    // Away from a peak the value falls no faster than a cosine, which rules out the low ones.
    if (values[i] > best * std::cos(kStep) && values[i] >= values[(i + 1) % kPhases] &&
        values[i] >= values[(i + kPhases - 1) % kPhases]) {
      best = std::max(best, peak_between(at, (i - 1) * kStep, (i + 1) * kStep));
    }
  }
  return best;
}

}  // namespace baht
