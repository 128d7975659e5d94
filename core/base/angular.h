// Frequencies in Hz, or as the angular frequency ω = 2π × f: "2pi*1MHz" and "6.283185 rad/us" are
// both 1 MHz. server/web/units.js reads the same forms.
//
// All inline, so that the units parser can use it without the rest of the engine. Text must have
// been through plain_spelling.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numbers>
#include <optional>
#include <string_view>

#include "baht/core/base/spelling.h"
#include "baht/core/base/units.h"

namespace baht {
namespace angular {

using Spellings = std::initializer_list<std::string_view>;

/// Removes the first of `spellings` that `text` starts with in any case, and the spaces after it.
inline bool take(std::string_view& text, Spellings spellings) {
  for (const std::string_view spelling : spellings) {
    if (lower_case(text.substr(0, spelling.size())) != spelling) continue;
    text = trimmed(text.substr(spelling.size()));
    return true;
  }
  return false;
}

inline void skip_times(std::string_view& text) { take(text, {"*", "x", "·", "⋅"}); }

/// Removes a leading "2pi", "2*π" or "(2π)", with the times signs round it.
inline bool take_two_pi(std::string_view& text) {
  std::string_view rest = text;
  skip_times(rest);
  const bool bracket = take(rest, {"("});
  if (!take(rest, {"2"})) return false;
  skip_times(rest);
  if (!take(rest, {"pi", "π"}) || (bracket && !take(rest, {")"}))) return false;
  skip_times(rest);
  text = rest;
  return true;
}

}  // namespace angular

/// The power of ten of rad/s that a unit stands for: 6 for "rad/us", "Mrad/s" and "rad us^-1".
inline std::optional<int> radians_exponent(std::string_view unit) {
  using angular::take;
  // Whoever writes "mhz" for MHz would mean by this a billion times what it says.
  if (unit.starts_with("mrad")) return std::nullopt;
  const int prefix = take(unit, {"k"})           ? 3
                     : take(unit, {"mega", "m"}) ? 6
                     : take(unit, {"g"})         ? 9
                                                 : 0;
  if (!take(unit, {"radians", "radian", "rad"})) return std::nullopt;
  if (!take(unit, {"/", "per"})) {
    angular::skip_times(unit);
    const std::size_t end = std::ranges::find_if_not(unit, is_letter) - unit.begin();
    const std::string_view power = unit.substr(end);
    if (power != "^-1" && power != "-1" && power != "⁻¹") return std::nullopt;
    unit = unit.substr(0, end);
  }
  const std::optional<int> time = unit_exponent(unit, Quantity::kTime);
  return time ? std::optional(prefix - *time) : std::nullopt;
}

/// What turns a number into Hz.
struct RateUnit {
  int exponent = 0;
  /// It counts radians and no 2π is written out, so the number must be divided by one.
  bool divides = false;
  bool operator==(const RateUnit&) const = default;

  double in_hz(double shifted) const {
    return divides ? shifted / (2 * std::numbers::pi) : shifted;
  }

  /// Nothing if the result overflows or underflows.
  std::optional<double> hertz(const Decimal& number) const {
    const std::optional<double> value = number.value(exponent);
    if (!value || (divides && *value != 0 && !std::isnormal(in_hz(*value)))) return std::nullopt;
    return in_hz(*value);
  }
};

/// Reads "MHz", "rad/us", "2pi MHz" or "MHz*2pi". No unit is Hz. `two_pi` says that the number
/// has a 2π; a second one is refused.
inline std::optional<RateUnit> rate_unit(std::string_view unit, bool two_pi = false) {
  if (unit.empty()) return RateUnit{};
  if (const std::optional<int> exponent = unit_exponent(unit, Quantity::kFrequency)) {
    return RateUnit{*exponent};
  }
  if (const std::optional<int> exponent = radians_exponent(unit)) {
    return RateUnit{*exponent, !two_pi};
  }
  if (two_pi) return std::nullopt;
  if (angular::take_two_pi(unit)) return rate_unit(unit, true);
  const std::size_t times =
      std::min({unit.find_first_of("*xX"), unit.find("·"), unit.find("⋅"), unit.size()});
  std::string_view factor = unit.substr(times);
  if (!angular::take_two_pi(factor) || !factor.empty()) return std::nullopt;
  return rate_unit(trimmed(unit.substr(0, times)), true);
}

/// A number that may have a 2π before or after it.
struct WrittenNumber {
  /// Its `rest` is the unit, trimmed.
  Decimal decimal;
  bool two_pi = false;
  bool negated = false;

  std::optional<double> hertz(const RateUnit& unit) const {
    const std::optional<double> value = unit.hertz(decimal);
    return value && negated ? std::optional(0 - *value) : value;
  }
};

/// Reads trimmed `text` such as "1 MHz", "-2pi*1MHz", "2π(1 MHz)" or "1*2pi MHz".
inline std::optional<WrittenNumber> leading_rate(std::string_view text) {
  WrittenNumber number;
  std::string_view rest = text;
  const bool minus = rest.starts_with('-');
  if (minus || rest.starts_with('+')) rest.remove_prefix(1);
  if ((rest.starts_with('2') || rest.starts_with('(')) && angular::take_two_pi(rest)) {
    const bool bracket = rest.starts_with('(') && rest.ends_with(')');
    text = bracket ? trimmed(rest.substr(1, rest.size() - 2)) : rest;
    number.two_pi = true;
    number.negated = minus;
  }
  const std::optional<Decimal> decimal = leading_decimal(text);
  if (!decimal) return std::nullopt;
  number.decimal = *decimal;
  std::string_view& unit = number.decimal.rest;
  unit = trimmed(unit);
  if (!number.two_pi && !unit.empty()) number.two_pi = angular::take_two_pi(unit);
  return number;
}

}  // namespace baht
