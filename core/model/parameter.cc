#include "baht/core/model/parameter.h"

#include <string>

#include "baht/core/model/error.h"

namespace baht {

Parameter parameter_named(std::string_view name) {
  std::string known;
  for (const ParameterInfo& entry : kParameters) {
    if (entry.name == name) return entry.parameter;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", entry.name);
  }
  refuse("sweep parameter {} is unknown; it must be one of {}", quote(name), known);
}

}  // namespace baht
