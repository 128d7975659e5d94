// Angles as other programs write them: in radians, and as arithmetic such as "3*pi/4".
#pragma once

#include <optional>
#include <string_view>

namespace baht {

/// Radians as degrees. An angle that is a whole number of them but for rounding is that number.
double degrees_from_radians(double radians);

/// The value of lower-case `text`, if it is numbers with + - * / and brackets, and has pi in it.
std::optional<double> multiple_of_pi(std::string_view text);

}  // namespace baht
