// Reads a spin system from a file in YAML 1.2 or JSON (RFC 8259). docs/systems.md is the
// specification of its keys.
#pragma once

#include <string_view>

#include "baht/core/model/system.h"

namespace baht {

/// Reads a file's bytes, in whatever encoding they were saved, as a completed system. Messages call
/// the file `name`.
System read_system_file(std::string_view bytes, std::string_view name, const Limits& limits = {});

}  // namespace baht
