// Expected values for an ensemble, from rotating each spin's Bloch vector step by step. It shares
// no code with the engine.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <string_view>

namespace baht::bloch_equations {

/// The sequence that `fringe` follows, with the ac signal and this Rabi frequency.
inline constexpr std::string_view kSequence = "80ns 90x 130ns 170@40 50ns";
inline constexpr double kRabiHz = 8e6;

using BlochVector = std::array<long double, 3>;
inline constexpr long double kFullTurn = 2 * std::numbers::pi_v<long double>;

/// Rodrigues' formula for the precession about a constant field.
inline BlochVector precessed(const BlochVector& v, const BlochVector& field_hz,
                             long double seconds) {
  const long double hz = std::hypot(field_hz[0], field_hz[1], field_hz[2]);
  if (hz == 0) return v;
  const BlochVector n{field_hz[0] / hz, field_hz[1] / hz, field_hz[2] / hz};
  const long double cosine = std::cos(kFullTurn * hz * seconds);
  const long double sine = std::sin(kFullTurn * hz * seconds);
  const long double along = (n[0] * v[0] + n[1] * v[1] + n[2] * v[2]) * (1 - cosine);
  return {v[0] * cosine + (n[1] * v[2] - n[2] * v[1]) * sine + n[0] * along,
          v[1] * cosine + (n[2] * v[0] - n[0] * v[2]) * sine + n[1] * along,
          v[2] * cosine + (n[0] * v[1] - n[1] * v[0]) * sine + n[2] * along};
}

/// The y component at the end, of a spin that starts along x.
inline long double fringe(long double detuning_hz, long double angle_error,
                          long double epsilon_hz = 0) {
  BlochVector v{1, 0, 0};
  const auto wait = [&](long double seconds, int sign) {
    v = precessed(v, {0, 0, detuning_hz + sign * epsilon_hz}, seconds);
  };
  const auto pulse = [&](long double angle_deg, long double phase_deg) {
    const long double drive_hz = kRabiHz * (1 + angle_error);
    const long double phase = kFullTurn * phase_deg / 360;
    v = precessed(v, {drive_hz * std::cos(phase), drive_hz * std::sin(phase), detuning_hz},
                  angle_deg / 360 / kRabiHz);
  };
  wait(80e-9L, -1);
  pulse(90, 0);
  wait(130e-9L, 1);
  pulse(170, 40);
  wait(50e-9L, -1);
  return v[1];
}

struct MeanFringe {
  double fringe = 0;
  double slope_per_hz = 0;
};

/// The mean over Gaussians of these full widths, by the trapezoid rule out to four widths. The
/// slope is a central difference, whose step of 1 Hz leaves 10⁻¹² of it.
inline MeanFringe gaussian_mean(double centre_hz, double linewidth_hz, double drive_spread) {
  long double fringes = 0;
  long double slopes = 0;
  long double total = 0;
  for (int i = -40; i <= 40; ++i) {
    for (int j = -20; j <= 20; ++j) {
      const long double x = i / 10.0L;
      const long double y = j / 5.0L;
      const long double weight = std::exp2(-4 * (x * x + y * y));
      const long double detuning_hz = centre_hz + x * linewidth_hz;
      const long double error = y * drive_spread;
      fringes += weight * fringe(detuning_hz, error);
      slopes += weight * (fringe(detuning_hz, error, 1) - fringe(detuning_hz, error, -1)) / 2;
      total += weight;
    }
  }
  return {static_cast<double>(fringes / total), static_cast<double>(slopes / total)};
}

}  // namespace baht::bloch_equations
