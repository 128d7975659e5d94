#include "baht/core/base/magnitude.h"

#include "baht/core/base/error.h"

namespace baht {

std::optional<std::string> fault(double value, Domain domain) {
  const char* rule = broken_rule(value, domain);
  if (rule == nullptr) return std::nullopt;
  return fmt::format("is {}, but it must {}", value, rule);
}

void require(double value, Domain domain, std::string_view field) {
  if (const auto found = fault(value, domain)) refuse("{} {}", field, *found);
}

}  // namespace baht
