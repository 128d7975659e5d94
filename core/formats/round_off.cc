#include "baht/core/formats/round_off.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace baht {

double rounded_to_digits(double value, int digits) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), value,
                                  std::chars_format::scientific, digits - 1)
                        .ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

double without_round_off(double value, double size) {
  // Two numbers of 15 digits are further apart than this.
  constexpr double kError = 3 * std::numeric_limits<double>::epsilon();
  // The decimals tried are this many errors apart, so that one is seldom near by chance.
  constexpr double kMargin = 100;
  const double error = kError * std::max(std::abs(value), size);
  if (!std::isnormal(error)) return value;
  if (std::abs(value) <= error) return 0;
  const double digits =
      1 + std::floor(std::log10(std::abs(value))) - std::ceil(std::log10(kMargin * error));
  const double nearest = rounded_to_digits(value, std::max(static_cast<int>(digits), 1));
  return std::abs(nearest - value) <= error ? nearest : value;
}

double reduced_phase(double degrees) {
  // Past this the round-off is no longer small beside a phase.
  constexpr double kMostDegrees = 1e6;
  return without_round_off(std::remainder(degrees, 360), std::min(std::abs(degrees), kMostDegrees));
}

}  // namespace baht
