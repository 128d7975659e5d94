#include "baht/core/numerics/quadrature.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace baht {
namespace {

using std::numbers::pi;

/// exp(−kVanishingExponent) is lost in rounding.
constexpr double kVanishingExponent = 36;
/// The cut-off is a normal distribution's integral, with this mean and deviation in bands.
constexpr double kCutCentre = 1.5;
constexpr double kCutDeviation = 1.0 / 16;
/// The last n at which the cut-off shows in a weight.
constexpr double kLastCutNode = 66;

double deviation_of(double width) { return width / std::sqrt(8 * std::numbers::ln2); }

/// In deviations. The first alias is then 1.2/σ past the band, where it has fallen to 5e-13.
double gaussian_step(double width, double band) { return 1 / (band * deviation_of(width) + 1.2); }

}  // namespace

const std::array<QuadratureNode, 16>& gauss_legendre() {
  static const std::array<QuadratureNode, 16> rule = [] {
    std::array<QuadratureNode, 16> nodes;
    constexpr int kOrder = 16;
    for (int i = 0; i < kOrder; ++i) {
      double x = std::cos(pi * (i + 0.75) / (kOrder + 0.5));
      double derivative = 0;
      for (int pass = 0; pass < 6; ++pass) {
        const double value = std::legendre(kOrder, x);
        derivative = kOrder * (std::legendre(kOrder - 1, x) - x * value) / (1 - x * x);
        x -= value / derivative;
      }
      nodes[i] = {(1 - x) / 2, 1 / ((1 - x * x) * derivative * derivative)};
    }
    return nodes;
  }();
  return rule;
}

double gaussian_rule_size(double width, double band) {
  if (width == 0 || band == 0) return 1;
  return 2 * std::ceil(7 / gaussian_step(width, band)) + 1;
}

std::vector<QuadratureNode> gaussian_rule(double width, double band) {
  std::vector<QuadratureNode> nodes(static_cast<std::size_t>(gaussian_rule_size(width, band)));
  const double middle = static_cast<double>(nodes.size() - 1) / 2;
  double total = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double x = (static_cast<double>(i) - middle) * gaussian_step(width, band);
    nodes[i] = {x * deviation_of(width), std::exp(-x * x / 2)};
    total += nodes[i].weight;
  }
  for (QuadratureNode& node : nodes) node.weight /= total;
  return nodes;
}

CauchyRule::CauchyRule(double width, double band)
    : width_(width),
      band_(band),
      wide_(pi * width * 2 * band > kVanishingExponent),
      step_(1 / (wide_ ? band + kVanishingExponent / (pi * width) : 3 * band)) {}

double CauchyRule::core() const { return std::max(kLastCutNode, std::ceil(2 * width_ / step_)); }

double CauchyRule::weight(double n) const {
  // 2·step·Re ∫₀^∞ e^{−z·lag}·cut(lag) d(lag), in units of the band.
  const std::complex<double> z(pi * width_ * band_, 2 * pi * n * step_ * band_);
  const double scale = 2 * step_ * band_;
  if (wide_ || std::abs(n) > kLastCutNode) return scale * z.real() / std::norm(z);
  const std::complex<double> exponent = z * (z * (kCutDeviation * kCutDeviation / 2) - kCutCentre);
  if (n == 0) return -scale * std::expm1(exponent.real()) / z.real();
  return scale * ((1.0 - std::exp(exponent)) / z).real();
}

Fade fade(double fraction) {
  // At the ends both windows are within 1e-10 of their limits.
  const double x = 4.8 * (2 * fraction - 1);
  return {std::erfc(x) / 2, std::exp(-x * x)};
}

}  // namespace baht
