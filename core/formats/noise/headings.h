// What the headings of a noise table say: which column is which, and in what unit.
#pragma once

#include <optional>
#include <string_view>

namespace baht {

/// 10^exponent Hz, or rad/s if it is angular.
struct SpectralRate {
  int exponent = 0;
  bool angular = false;
};

/// The square of `of` for each `band`, or the root of that.
struct DensityUnit {
  /// For a field its exponent is that of tesla.
  SpectralRate of;
  bool is_field = false;
  SpectralRate band;
  /// Whether the heading gives both, and not just "Hz" or nothing.
  bool in_full = true;
  bool is_root = false;
  bool two_sided = false;
};

template <class Unit>
struct NoiseColumn {
  Unit unit;
  /// Why it cannot be read, as the end of a sentence about its unit. Empty if it can.
  std::string_view problem;
};

/// Such as "kHz" or "rad/us".
std::optional<SpectralRate> spectral_rate(std::string_view text);

/// Nothing unless the heading names a spectral density, such as "ASD (nT/√Hz)".
std::optional<NoiseColumn<DensityUnit>> density_column(std::string_view heading);

/// Nothing unless the heading starts as a frequency's does, such as "omega (rad/s)". Ask
/// density_column first, because "frequency noise" does too.
std::optional<NoiseColumn<SpectralRate>> frequency_column(std::string_view heading);

}  // namespace baht
