// Noise in the detuning, as its one-sided spectrum S(f) in Hz²/Hz. The variance is ∫₀^∞ S df.
#pragma once

#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

namespace baht {

/// The gyromagnetic ratio that is taken unless another is given.
inline constexpr double kElectronHzPerT = -2.8e10;

struct WhiteNoise {
  double density_hz2_per_hz = 0;
  bool operator==(const WhiteNoise&) const = default;
};

/// S = 4·rms²·T / (1 + (2πfT)²).
struct LorentzianNoise {
  double rms_hz = 0;
  double correlation_s = 0;
  bool operator==(const LorentzianNoise&) const = default;
};

/// S = density·(f / reference)^−exponent between the cut-offs, and 0 outside them.
struct PowerLawNoise {
  double density_hz2_per_hz = 0;
  double reference_hz = 0;
  double exponent = 0;
  double low_hz = 0;
  std::optional<double> high_hz;
  bool operator==(const PowerLawNoise&) const = default;
};

/// S between two rows is a power law, or a straight line if either has a 0. Outside them it is 0.
/// The frequencies all rise or all fall.
struct NoiseTable {
  static constexpr std::size_t kMostRows = 100'000;
  std::vector<double> frequencies_hz;
  std::vector<double> densities_hz2_per_hz;
  bool operator==(const NoiseTable&) const = default;
};

/// The same rows with the lowest frequency first.
NoiseTable rising(NoiseTable table);

using Noise = std::variant<WhiteNoise, LorentzianNoise, PowerLawNoise, NoiseTable>;

/// A range of frequencies in which S is smooth and monotonic.
struct NoisePiece {
  enum class Shape { kLine, kPowerLaw, kLorentzian };

  Shape shape = Shape::kLine;
  double low_hz = 0;
  /// It may be infinite.
  double high_hz = 0;
  /// S at the reference frequency for a power law, and otherwise at the low end.
  double level = 0;
  /// The power law's reference frequency, or the Lorentzian's half width.
  double scale_hz = 0;
  /// The power law's exponent, or all that the line rises.
  double slope = 0;

  double density(double frequency_hz) const;
  /// How far on from `frequency_hz` S stays close to a polynomial of low degree.
  double smooth_for_hz(double frequency_hz) const;
};

/// Pieces that follow one another from 0, past the last of which S is 0. Refuses a bad field.
std::vector<NoisePiece> pieces_of(const Noise& noise);

}  // namespace baht
