#include "baht/core/model/magnitude.h"

#include <cmath>

#include "baht/core/model/error.h"

namespace baht {

std::optional<std::string> fault(double value, Domain domain) {
  const auto must = [value](std::string_view rule) {
    return fmt::format("is {}, but it must {}", value, rule);
  };
  if (!std::isfinite(value)) return must("be a finite number");
  if (std::abs(value) > 1e30) return must("not exceed the limit of 1e30 in size");
  if (domain == Domain::kCount && (value < 1 || value != std::floor(value))) {
    return must("be a whole number, at least 1");
  }
  if (domain == Domain::kPositive && value < 1e-30)
    return must(value > 0 ? "be at least 1e-30" : "be above 0");
  if (domain == Domain::kNotNegative) {
    if (value < 0) return must("not be negative");
    if (value > 0 && value < 1e-30) return must("be 0 or at least 1e-30");
  }
  return std::nullopt;
}

void require(double value, Domain domain, std::string_view field) {
  if (const auto found = fault(value, domain)) refuse("{} {}", field, *found);
}

}  // namespace baht
