// What the kernels find on this machine.
#pragma once

#include <string_view>

namespace baht {

/// Highway's name for the instruction set in use, such as "AVX2". AVX-512 is "AVX3".
std::string_view simd_target();

}  // namespace baht
