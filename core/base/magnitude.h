// The one rule for every real number in the input.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

namespace baht {

/// What a value must be, besides finite.
enum class Domain { kAny, kNotNegative, kPositive, kCount };

/// What `value` must do and does not, or null. Magnitudes stay within 10^±30 so that no product of
/// a few of them leaves the doubles.
inline const char* broken_rule(double value, Domain domain) {
  if (!std::isfinite(value)) return "be a finite number";
  if (std::abs(value) > 1e30) return "not exceed the limit of 1e30 in size";
  if (domain == Domain::kCount && (value < 1 || value != std::floor(value))) {
    return "be a whole number, at least 1";
  }
  if (domain == Domain::kPositive && value < 1e-30) {
    return value > 0 ? "be at least 1e-30" : "be above 0";
  }
  if (domain == Domain::kNotNegative && value != 0 && value < 1e-30) {
    return value > 0 ? "be 0 or at least 1e-30" : "not be negative";
  }
  return nullptr;
}

/// What is wrong with `value`, as the end of a sentence that starts with the field's name.
std::optional<std::string> fault(double value, Domain domain);

/// Refuses a value with a fault.
void require(double value, Domain domain, std::string_view field);

}  // namespace baht
