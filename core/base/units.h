// Numbers with units, and ranges of them, as people type them. The command line shares this.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "baht/core/base/range.h"

namespace baht {

enum class Quantity { kPureNumber, kTime, kFrequency };

/// A finite value in SI units from "1e-6", "1us", "1 µs" or "1000 kHz": the double nearest to the
/// decimal value. Letter case is free, but "mHz" is millihertz. An angular frequency is given in
/// Hz: "2pi*1MHz" and "6.283185rad/us" are 1e6. Refusals call the value `field`.
double parse_value(std::string_view text, Quantity quantity, std::string_view field);

/// One value, a list "1us,2us", or a range "0..6us/601" or "1ns..1ms/61log". A unit written only at
/// the end holds for all. A comma always separates: "1,5us" is 1 µs and 5 µs.
std::variant<double, std::vector<double>, Range> parse_values(std::string_view text,
                                                              Quantity quantity,
                                                              std::string_view field);

/// Whether an SI prefix scales a unit by its own factor: so for "T/√Hz", but not "s²" or "1/Hz".
bool takes_prefix(std::string_view unit);

/// A unit of the API for a person to read: "T/√Hz" for "T/sqrt(Hz)", and "s²" for "s^2".
std::string typeset_unit(std::string_view unit);

/// A value for a person to read, with an SI prefix and `digits` significant digits: "1.5 µs".
std::string format_value(double value, std::string_view plain_unit, int digits = 6);

/// The shortest text that parse_value reads back as exactly this time: "250ns".
std::string exact_time(double seconds);
/// The same for a frequency: "25MHz".
std::string exact_frequency(double hertz);

/// The power of ten that a unit in ASCII stands for: −6 for "us". Nothing if it is not one of
/// `quantity`'s units.
std::optional<int> unit_exponent(std::string_view unit, Quantity quantity);

/// A decimal number as written, such as "-1.5e3", and the text after it.
struct Decimal {
  std::string_view mantissa;
  std::int64_t exponent = 0;
  std::string_view rest;

  /// The double nearest to the number times 10^shift. Nothing if it overflows or underflows.
  std::optional<double> value(int shift = 0) const;
  /// The number if it is exactly a whole one, not negative. It saturates at the type's largest.
  std::optional<std::uint64_t> whole() const;
};

/// The number that ASCII `text` starts with, if any. The result points into `text`.
std::optional<Decimal> leading_decimal(std::string_view text);

/// The whole number of at least 1 that is all of `text`: "8", "1e6". It saturates as whole() does.
std::optional<std::uint64_t> read_count(std::string_view text);

}  // namespace baht
