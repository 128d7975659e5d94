// Reads a product of spin operators as people write it. docs/systems.md is its specification.
#pragma once

#include <string_view>
#include <vector>

#include "baht/core/model/system.h"

namespace baht {

/// Reads "z0 z1", and also "Sz0*Iz1", "x0x1" and "z0^2". Ladder operators are "+0 -1", "S+0 I-1" or
/// "Sp0 Im1". Refusals call it `field`.
std::vector<Factor> read_product(std::string_view text, std::string_view field);

}  // namespace baht
