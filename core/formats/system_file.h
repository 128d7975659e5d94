// A spin system as a file in YAML or JSON. docs/systems.md defines it.
#pragma once

#include <string_view>

#include "baht/core/model/system.h"

namespace baht {

/// Reads a file's bytes, in whatever encoding they were saved, as a completed system. Messages call
/// the file `name`.
System read_system_file(std::string_view bytes, std::string_view name, const Limits& limits = {});

}  // namespace baht
