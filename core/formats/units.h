// Numbers with units, and ranges of them, as people type them. The command line shares this.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "baht/core/model/experiment.h"

namespace baht {

enum class Quantity { kPureNumber, kTime, kFrequency };

/// A finite value in SI units from "1e-6", "1us", "1 µs" or "1000 kHz": the double nearest to the
/// decimal value. Letter case is free, but "mHz" is millihertz. Refusals call the value `field`.
double parse_value(std::string_view text, Quantity quantity, std::string_view field);

/// One value, a list "1us,2us", or a range "0..6us/601" or "1ns..1ms/61log". A unit written only at
/// the end holds for all.
std::variant<double, std::vector<double>, Range> parse_values(std::string_view text,
                                                              Quantity quantity,
                                                              std::string_view field);

/// A value for a person to read, with an SI prefix and `digits` significant digits: "1.5 µs".
std::string format_value(double value, std::string_view unit, int digits = 6);

}  // namespace baht
