// The one rule for every real number in the input.
#pragma once

#include <optional>
#include <string>

#include "baht/core/model/parameter.h"

namespace baht {

/// What is wrong with `value`, as the end of a sentence that starts with the field's name, or
/// nothing. Magnitudes stay within 10^±30 so that no product of a few of them leaves the doubles.
std::optional<std::string> fault(double value, Domain domain);

/// Refuses a value with a fault.
void require(double value, Domain domain, std::string_view field);

}  // namespace baht
