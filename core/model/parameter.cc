#include "baht/core/model/parameter.h"

#include <string>

#include "baht/core/base/error.h"

namespace baht {

static_assert(parameter_named("detuning_hz") == Parameter::kDetuning &&
                  parameter_named("linewidth_hz") == Parameter::kLinewidth,
              "Add a parameter after the rows that have short names.");

void refuse_unknown_parameter(std::string_view name) {
  std::string known;
  for (const ParameterInfo& entry : kParameters)
    known += fmt::format("{}{}", known.empty() ? "" : ", ", entry.name);
  refuse("sweep parameter {} is unknown; it must be one of {}", quote(name), known);
}

}  // namespace baht
